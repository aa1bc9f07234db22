//! A Python function as the subject of an audit. It runs on the thread that called `audit`.
//!
//! A function in the user's own process cannot be killed. When its time is up, a watchdog thread has the interpreter raise
//! `Overrun` in it, which ends any loop of Python code. The deadline is set and cleared, and the exception is sent, only
//! under the GIL, so the exception cannot reach code other than the call that it is meant for.

use crate::errors::{InternalError, Overrun, POLL};
use crate::handles::Instance;
use crate::size::Size;
use crate::tracing::Tracing;
use crate::watch::{Watch, lock};
use certiopt::host::{self, Fault, Form, Function, Manner, Noticed, Traced, Tracer, Unfollowed};
use pyo3::prelude::*;
use pyo3::{PyTypeInfo, ffi, intern};
use std::ffi::c_ulong;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub struct PythonFunction {
    /// An `Audited` of `python/certiopt/_audited.py`.
    adapter: Py<PyAny>,
    /// Python's number for the calling thread.
    thread: c_ulong,
    /// When the call that is running must end.
    deadline: Mutex<Option<Instant>>,
    watch: Watch,
}

impl PythonFunction {
    pub fn new(adapter: Py<PyAny>, thread: c_ulong, watch: &Watch) -> Arc<Self> {
        Arc::new(Self { adapter, thread, deadline: Mutex::default(), watch: watch.clone() })
    }

    /// Does `work`, which must not hold the GIL, with the watchdog running.
    pub fn guard<T>(&self, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let watchdog = std::thread::Builder::new().spawn_scoped(scope, move || {
                while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                    self.interrupt_if_late();
                }
            });
            watchdog.map_err(|error| InternalError::new_err(format!("no thread could be started: {error}")))?;
            let _running = running;
            work()
        })
    }

    fn is_late(&self) -> bool {
        lock(&self.deadline).is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn interrupt_if_late(&self) {
        if self.is_late() {
            Python::attach(|py| {
                let exception = Overrun::type_object(py);
                if self.is_late() {
                    self.set_pending(exception.as_any());
                }
            });
        }
    }

    /// Has the calling thread raise this exception at its next Python instruction.
    fn set_pending(&self, exception: &Bound<PyAny>) {
        // SAFETY: the GIL is held, and the call takes a reference of its own to the exception.
        unsafe { ffi::PyThreadState_SetAsyncExc(self.thread as _, exception.as_ptr()) };
    }

    /// Makes a call of the adapter, which tells whether the function gave a solution, and then that or else why not.
    fn timed<'py, T: FromPyObjectOwned<'py>>(
        &self,
        py: Python<'py>,
        limit: Duration,
        call: impl FnOnce(&Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>>,
    ) -> Result<T, Fault> {
        *lock(&self.deadline) = Instant::now().checked_add(limit);
        let answer = call(self.adapter.bind(py));
        let is_late = self.is_late();
        *lock(&self.deadline) = None;
        if is_late {
            // The exception may still be pending, and is spent here. Taking it back would leave Python's flag for it
            // set, on which version 3.11 loops for ever under a profiler.
            self.set_pending(Overrun::type_object(py).as_any());
            let _ = py.run(c"(lambda: None)()", None, None);
        }
        let read = |answer: Bound<'py, PyAny>| match answer.extract::<(bool, Bound<PyAny>)>()? {
            (true, solution) => Ok(Ok(solution.extract().map_err(Into::into)?)),
            (false, why) => Ok(Err(Fault::Failed(why.extract()?))),
        };
        match answer.and_then(read) {
            Err(error) if !(is_late && error.is_instance_of::<Overrun>(py)) => {
                self.watch.fail(error);
                Err(Fault::Stopped)
            }
            Ok(answer) if !is_late => answer,
            _ => Err(Fault::Timeout),
        }
    }
}

/// What a traced call gives.
#[derive(FromPyObject)]
enum Answer {
    Starts(Vec<u32>),
    Text(String),
}

impl PythonFunction {
    /// Calls it with these forms in place of the sizes of `instance`.
    fn on_forms(
        &self,
        instance: &Arc<certiopt::Instance>,
        forms: &[Form],
        tracer: &Tracer,
        Manner { is_exact, shares_sizes, is_watched }: Manner,
        limit: Duration,
    ) -> Result<Traced, Fault> {
        Python::attach(|py| {
            let tracing = Tracing::begin(tracer, forms, is_exact);
            let sizes: Vec<_> = forms.iter().map(|form| Size::new(form.clone(), &tracing)).collect();
            let is_known = forms.iter().all(|form| form.as_constant().is_some());
            let arguments = (Instance(instance.clone()), sizes, is_known, is_exact, shares_sizes, is_watched);
            let call = |adapter: &Bound<'_, PyAny>| {
                Ok(adapter.call_method1(intern!(py, "trace"), arguments)?.unbind().into_bound(py))
            };
            match (self.timed(py, limit, call), tracing.end()) {
                (Err(Fault::Stopped), _) => Err(Fault::Stopped),
                (_, Some(why)) => Ok(Traced::Unfollowed(why)),
                (answer, None) => answer.map(|answer| match answer {
                    Answer::Starts(starts) => Traced::Starts(starts),
                    Answer::Text(text) => Traced::Text(text),
                }),
            }
        })
    }
}

impl Function for PythonFunction {
    /// Exact arithmetic is that of a trace in which every size is known.
    fn call(&self, instance: &certiopt::Instance, manner: Manner, limit: Duration) -> Result<String, Fault> {
        let instance = Arc::new(instance.clone());
        if !manner.is_exact {
            let arguments = (Instance(instance), manner.shares_sizes, manner.is_watched);
            return Python::attach(|py| {
                self.timed(py, limit, |adapter| adapter.call_method1(intern!(py, "call"), arguments))
            });
        }
        let weights = host::weights(&instance).map_err(|error| Fault::Failed(error.cause().into()))?;
        let forms: Vec<_> = weights.into_iter().map(Form::constant).collect();
        match self.on_forms(&instance, &forms, &Tracer::anywhere(forms.len()), manner, limit)? {
            Traced::Starts(starts) => Ok(format!("{starts:?}")),
            Traced::Text(text) => Ok(text),
            Traced::Unfollowed(Unfollowed(why)) => Err(Fault::Failed(why)),
        }
    }

    fn trace(
        &self,
        instance: &Arc<certiopt::Instance>,
        tracer: &Tracer,
        manner: Manner,
        limit: Duration,
    ) -> Result<Traced, Fault> {
        self.on_forms(instance, &(0..instance.size()).map(Form::size).collect::<Vec<_>>(), tracer, manner, limit)
    }

    fn noticed(&self) -> Noticed {
        Python::attach(|py| {
            let adapter = self.adapter.bind(py);
            let read = || -> PyResult<_> {
                let reads_capacity = adapter.getattr(intern!(py, "reads_capacity"))?.extract()?;
                Ok(Noticed { reads_capacity, other_input: adapter.getattr(intern!(py, "other_input"))?.extract()? })
            };
            read().map_err(|error| self.watch.fail(error)).unwrap_or_default()
        })
    }
}
