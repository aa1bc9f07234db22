//! Z3, asked plain questions in SMT-LIB text.
//!
//! Its own optimiser has returned wrong optima and its time-outs overrun, so it only ever says sat or unsat here, and a
//! watcher interrupts it from outside. Values come back as text and never pass through a float.

use checker::error::{Error, Result};
use checker::number::{Rational, parse_number, whole};
use rustc_hash::FxHashMap;
use std::ffi::{CStr, CString};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use z3_sys::*;

/// How often the stop test is run.
const POLL: Duration = Duration::from_millis(10);
/// Z3 drops a text with an error whole and in silence. One that was read leaves at least this assertion.
const SENTINEL: &str = "\n(declare-const read!whole Bool)(assert read!whole)";

/// What Z3 says of a formula.
#[derive(Debug)]
pub enum Answer {
    Sat(Values),
    Unsat,
    /// It was stopped, or gave up.
    Unknown,
}

/// The constants of a satisfying assignment.
#[derive(Debug)]
pub struct Values(FxHashMap<String, Rational>);

impl Values {
    /// The value of a constant, where true is 1. One that may be anything is 0.
    pub fn get(&self, name: &str) -> Rational {
        self.0.get(name).cloned().unwrap_or_default()
    }
}

/// Asks whether the assertions of `text`, over Bool, Int and Real constants, can all hold. Its `(check-sat)` is ignored.
///
/// Another thread runs `should_stop` every few milliseconds.
pub fn ask(text: &str, should_stop: impl Fn() -> bool + Sync) -> Result<Answer> {
    let context = Context::new().ok_or_else(|| Error::internal("Z3 could not start"))?;
    let (was_stopped, (working, done)) = (AtomicBool::new(false), mpsc::channel::<()>());
    let answer = std::thread::scope(|scope| {
        let (context, was_stopped, should_stop) = (&context, &was_stopped, &should_stop);
        scope.spawn(move || {
            // An interrupt between two phases is lost, so it is repeated.
            while done.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if was_stopped.load(SeqCst) || should_stop() {
                    was_stopped.store(true, SeqCst);
                    context.interrupt();
                }
            }
        });
        let _working = working;
        context.decide(text).ok_or_else(|| Error::internal("Z3 could not read a formula, or gave an unreadable model"))
    });
    if was_stopped.load(SeqCst) { Ok(Answer::Unknown) } else { answer }
}

/// Owns all that Z3 allocates for one question.
struct Context(Z3_context);

// SAFETY: the second thread only interrupts, which Z3 allows at any time.
unsafe impl Sync for Context {}

impl Context {
    fn new() -> Option<Self> {
        // SAFETY: the configuration is used once and then freed. Without a handler, an error does not end the process.
        unsafe {
            let config = Z3_mk_config()?;
            let context = Z3_mk_context(config);
            Z3_del_config(config);
            Z3_set_error_handler(context?, None);
            context.map(Self)
        }
    }

    fn interrupt(&self) {
        // SAFETY: the context is alive.
        unsafe { Z3_interrupt(self.0) }
    }

    fn decide(&self, text: &str) -> Option<Answer> {
        let (z3, text) = (self.0, CString::new([text, SENTINEL].concat()).ok()?);
        // SAFETY: each object is of this context, and is counted before the next call if it is used after that.
        unsafe {
            let solver = Z3_mk_solver(z3)?;
            Z3_solver_inc_ref(z3, solver);
            let params = Z3_mk_params(z3)?;
            Z3_params_inc_ref(z3, params);
            // Ctrl-C belongs to the caller.
            Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, c"ctrl_c".as_ptr())?, false);
            Z3_solver_set_params(z3, solver, params);
            Z3_params_dec_ref(z3, params);
            Z3_solver_from_string(z3, solver, text.as_ptr());
            let is_read = Z3_solver_get_assertions(z3, solver).is_some_and(|all| Z3_ast_vector_size(z3, all) > 0);
            let answer = is_read.then(|| match Z3_solver_check(z3, solver) {
                Z3_L_TRUE => self.values(Z3_solver_get_model(z3, solver)?).map(Answer::Sat),
                Z3_L_FALSE => Some(Answer::Unsat),
                _ => Some(Answer::Unknown),
            });
            Z3_solver_dec_ref(z3, solver);
            answer?
        }
    }

    /// # Safety
    /// The model is what the last call on this context returned.
    unsafe fn values(&self, model: Z3_model) -> Option<Values> {
        let z3 = self.0;
        // SAFETY: the model is counted while it is read, and each text is copied before the next call replaces it.
        unsafe {
            let copy = |text: Z3_string| (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy().into_owned());
            Z3_model_inc_ref(z3, model);
            let entry = |k| {
                let constant = Z3_model_get_const_decl(z3, model, k)?;
                let name = copy(Z3_get_symbol_string(z3, Z3_get_decl_name(z3, constant)?))?;
                let value = copy(Z3_ast_to_string(z3, Z3_model_get_const_interp(z3, model, constant)?))?;
                Some((name, numeral(&value)?))
            };
            let values = (0..Z3_model_get_num_consts(z3, model)).map(entry).collect::<Option<_>>();
            Z3_model_dec_ref(z3, model);
            values.map(Values)
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: nothing of the context outlives it.
        unsafe { Z3_del_context(self.0) }
    }
}

/// Reads `true`, `7`, `(- 7)`, `(/ 1.0 3.0)` or `(- (/ 1.0 3.0))`.
fn numeral(text: &str) -> Option<Rational> {
    if let Ok(truth) = text.parse::<bool>() {
        return Some(whole(u8::from(truth)));
    }
    let digits = text.split(|c: char| c.is_whitespace() || "()-/".contains(c)).filter(|part| !part.is_empty());
    let size = parse_number(&digits.collect::<Vec<_>>().join("/")).ok()?;
    Some(if text.contains('-') { -size } else { size })
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;

    #[test]
    fn reads_values_of_any_size_exactly() {
        let big = "1".repeat(60);
        let text = format!(
            "(declare-const x Real)(declare-const n Int)(declare-const b Bool)
             (assert (= (* {big} x) (- 2)))(assert (= n (- {big})))(assert b)(check-sat)"
        );
        let Answer::Sat(values) = ask(&text, || false).unwrap() else { panic!("no model") };
        assert_eq!(values.get("x").to_string(), format!("-2/{big}"));
        assert_eq!(values.get("n").to_string(), format!("-{big}"));
        assert_eq!(values.get("b"), whole(1));
        assert!(matches!(ask(&format!("{text}(assert (> x 0))"), || false), Ok(Answer::Unsat)));
    }

    #[test]
    fn a_faulty_text_has_no_answer() {
        for text in ["(assert false)(assert undeclared)", "(assert false)(assert", "\0"] {
            assert!(ask(text, || false).unwrap_err().cause().contains("could not read"));
        }
    }

    #[test]
    fn stops_when_told() {
        let pigeons = (0..30).map(|i| format!("(declare-const p{i} Int)(assert (<= 1 p{i} 29))")).join("");
        let apart = (0..30).flat_map(|i| (0..i).map(move |j| format!("(assert (or (< p{i} p{j}) (< p{j} p{i})))")));
        assert!(matches!(ask(&(pigeons + &apart.collect::<String>()), || true), Ok(Answer::Unknown)));
    }
}
