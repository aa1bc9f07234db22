//! HiGHS through its C interface. All calls of it are here. Its programs are always minimised.

use super::{Go, Halt, Tactic};
use checker::error::Error;
use highs_sys::*;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

/// HiGHS's values of `simplex_strategy`.
pub const DUAL_SIMPLEX: i32 = 1;
pub const PRIMAL_SIMPLEX: i32 = 4;

/// A lower and an upper limit, which may be infinite.
pub type Limits = [f64; 2];
pub const FREE: Limits = [f64::NEG_INFINITY, f64::INFINITY];

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solved {
    Optimal,
    Infeasible,
    /// The objective has passed the option `objective_bound`.
    CutOff,
    IterationLimit,
    Unbounded,
    /// It has no answer.
    Otherwise,
}

/// Where a variable or a row stands in a basic solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Basic,
    AtLower,
    AtUpper,
    /// Free, and not basic.
    AtZero,
}

/// The last solution.
#[derive(Clone, Default)]
pub struct Point {
    pub value: f64,
    pub primal: Vec<f64>,
    pub reduced: Vec<f64>,
    pub duals: Vec<f64>,
}

/// What the MIP solver tells while it runs.
pub enum Progress<'a> {
    /// Its simplex iterations so far.
    Iterations(i64),
    Solution(&'a [f64]),
}

pub struct Highs {
    handle: *mut c_void,
    pub columns: usize,
    pub rows: usize,
    pub entries: usize,
}

/// Rows or columns as HiGHS takes them.
#[derive(Default)]
struct Packed {
    lower: Vec<f64>,
    upper: Vec<f64>,
    starts: Vec<HighsInt>,
    places: Vec<HighsInt>,
    values: Vec<f64>,
}

impl Packed {
    fn push(&mut self, [lower, upper]: Limits, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.starts.push(self.places.len() as HighsInt);
        for (place, value) in entries {
            self.places.push(place as HighsInt);
            self.values.push(value);
        }
    }
}

/// HiGHS refuses only malformed or enormous models, and then the tactic gives up.
fn accepted(status: HighsInt) -> Go {
    if status == STATUS_ERROR { Err(Halt::Stopped) } else { Ok(()) }
}

/// The receiver of a run's callbacks, and the first error that it gave.
struct Listener<'a> {
    hear: &'a mut dyn FnMut(Progress) -> Go,
    state: Go,
}

unsafe extern "C" fn callback(
    kind: c_int,
    _: *const c_char,
    output: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: HiGHS passes back the pointer that `run` gave it, and data that lives throughout this call.
    let (listener, output, reply) = unsafe { (&mut *listener.cast::<Listener>(), output.as_ref(), reply.as_mut()) };
    let is_solution = kind == kHighsCallbackMipImprovingSolution;
    if let (Ok(()), Some(output)) = (&listener.state, output) {
        let progress = match usize::try_from(output.mip_solution_size) {
            Ok(count) if is_solution && !output.mip_solution.is_null() => {
                // SAFETY: the solution has this many values.
                Progress::Solution(unsafe { std::slice::from_raw_parts(output.mip_solution, count) })
            }
            _ => Progress::Iterations(output.mip_total_lp_iterations),
        };
        let panicked = |_| Err(Halt::Failed(Error::internal("a solver panicked")));
        listener.state = catch_unwind(AssertUnwindSafe(|| (listener.hear)(progress))).unwrap_or_else(panicked);
    }
    if let Some(reply) = reply.filter(|_| !is_solution) {
        reply.user_interrupt = listener.state.is_err().into();
    }
}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the handle is from `Highs_create`, and is not used again.
        unsafe { Highs_destroy(self.handle) }
    }
}

// SAFETY, of every call below: the handle is alive, each name ends in a zero byte, and each array has the length that
// is passed with it, or else an entry for each column or row.
impl Highs {
    /// An empty program, which is solved quietly on one thread.
    pub fn new() -> Self {
        let highs = Self { handle: unsafe { Highs_create() }, columns: 0, rows: 0, entries: 0 };
        unsafe { Highs_setBoolOptionValue(highs.handle, c"output_flag".as_ptr(), 0) };
        highs.set_integer(c"threads", 1);
        highs
    }

    /// The same for a series of solves by the simplex method, each from the last basis. The numbers must be well scaled.
    pub fn warm(tolerance: f64) -> Self {
        let highs = Self::new();
        highs.set_word(c"solver", c"simplex");
        highs.set_word(c"presolve", c"off");
        highs.set_integer(c"simplex_scale_strategy", 0);
        highs.set_tolerance(tolerance);
        highs
    }

    pub fn set_tolerance(&self, tolerance: f64) {
        self.set_real(c"primal_feasibility_tolerance", tolerance);
        self.set_real(c"dual_feasibility_tolerance", tolerance);
    }

    pub fn set_integer(&self, option: &CStr, value: i32) {
        unsafe { Highs_setIntOptionValue(self.handle, option.as_ptr(), value) };
    }

    pub fn set_real(&self, option: &CStr, value: f64) {
        unsafe { Highs_setDoubleOptionValue(self.handle, option.as_ptr(), value) };
    }

    pub fn set_word(&self, option: &CStr, value: &CStr) {
        unsafe { Highs_setOptionValue(self.handle, option.as_ptr(), value.as_ptr()) };
    }

    /// Appends columns, each with its cost, its bounds and its `(row, coefficient)` entries.
    pub fn add_columns<E: IntoIterator<Item = (usize, f64)>>(
        &mut self,
        columns: impl IntoIterator<Item = (f64, Limits, E)>,
    ) -> Go {
        let (mut costs, mut packed) = (Vec::new(), Packed::default());
        for (cost, limits, entries) in columns {
            costs.push(cost);
            packed.push(limits, entries);
        }
        let Packed { lower, upper, starts, places, values } = &packed;
        let (count, entries) = (costs.len() as HighsInt, values.len() as HighsInt);
        let [costs, lower, upper, values] = [&costs, lower, upper, values].map(|list| list.as_ptr());
        let (starts, places) = (starts.as_ptr(), places.as_ptr());
        accepted(unsafe { Highs_addCols(self.handle, count, costs, lower, upper, entries, starts, places, values) })?;
        (self.columns, self.entries) = (self.columns + count as usize, self.entries + entries as usize);
        Ok(())
    }

    /// Appends rows, each with its sides and its `(column, coefficient)` entries.
    pub fn add_rows<E: IntoIterator<Item = (usize, f64)>>(
        &mut self,
        rows: impl IntoIterator<Item = (Limits, E)>,
    ) -> Go {
        let mut packed = Packed::default();
        rows.into_iter().for_each(|(limits, entries)| packed.push(limits, entries));
        let Packed { lower, upper, starts, places, values } = &packed;
        let (count, entries) = (lower.len() as HighsInt, values.len() as HighsInt);
        let [lower, upper, values] = [lower, upper, values].map(|list| list.as_ptr());
        let (starts, places) = (starts.as_ptr(), places.as_ptr());
        accepted(unsafe { Highs_addRows(self.handle, count, lower, upper, entries, starts, places, values) })?;
        (self.rows, self.entries) = (self.rows + count as usize, self.entries + entries as usize);
        Ok(())
    }

    /// Keeps the rows that are marked, one mark each.
    pub fn retain_rows(&mut self, keep: &[bool]) -> Go {
        assert_eq!(keep.len(), self.rows);
        let mut mask: Vec<HighsInt> = keep.iter().map(|&keep| (!keep).into()).collect();
        accepted(unsafe { Highs_deleteRowsByMask(self.handle, mask.as_mut_ptr()) }).map(|()| self.recount())
    }

    /// The same for columns.
    pub fn retain_columns(&mut self, keep: &[bool]) -> Go {
        assert_eq!(keep.len(), self.columns);
        let mut mask: Vec<HighsInt> = keep.iter().map(|&keep| (!keep).into()).collect();
        accepted(unsafe { Highs_deleteColsByMask(self.handle, mask.as_mut_ptr()) }).map(|()| self.recount())
    }

    fn recount(&mut self) {
        let counts = [Highs_getNumCol, Highs_getNumRow, Highs_getNumNz].map(|count| unsafe { count(self.handle) });
        [self.columns, self.rows, self.entries] = counts.map(|count| count as usize);
    }

    /// Changes the bounds of some columns, which come in increasing order.
    pub fn set_bounds(&mut self, changes: impl IntoIterator<Item = (usize, Limits)>) -> Go {
        self.set_limits(changes, Highs_changeColsBoundsBySet)
    }

    /// The same for the sides of rows.
    pub fn set_sides(&mut self, changes: impl IntoIterator<Item = (usize, Limits)>) -> Go {
        self.set_limits(changes, Highs_changeRowsBoundsBySet)
    }

    fn set_limits(
        &mut self,
        changes: impl IntoIterator<Item = (usize, Limits)>,
        change: unsafe extern "C" fn(*mut c_void, HighsInt, *const HighsInt, *const f64, *const f64) -> HighsInt,
    ) -> Go {
        let (places, lower, upper): (Vec<_>, Vec<_>, Vec<_>) =
            changes.into_iter().map(|(place, [lower, upper])| (place as HighsInt, lower, upper)).collect();
        accepted(unsafe {
            change(self.handle, places.len() as HighsInt, places.as_ptr(), lower.as_ptr(), upper.as_ptr())
        })
    }

    pub fn set_costs(&mut self, costs: &[f64]) -> Go {
        assert_eq!(costs.len(), self.columns);
        accepted(unsafe { Highs_changeColsCostByRange(self.handle, 0, self.columns as HighsInt - 1, costs.as_ptr()) })
    }

    /// Makes the marked columns integer, one mark each.
    pub fn set_integers(&mut self, is_integer: &[bool]) -> Go {
        assert_eq!(is_integer.len(), self.columns);
        let kind = |&is_integer: &bool| if is_integer { kHighsVarTypeInteger } else { kHighsVarTypeContinuous };
        let (kinds, last) = (Vec::from_iter(is_integer.iter().map(kind)), self.columns as HighsInt - 1);
        accepted(unsafe { Highs_changeColsIntegralityByRange(self.handle, 0, last, kinds.as_ptr()) })
    }

    /// Runs until the end, or until `hear` gives an error, which is passed on.
    fn run(&mut self, kinds: &[HighsInt], hear: &mut dyn FnMut(Progress) -> Go) -> Go<Solved> {
        let mut listener = Listener { hear, state: Ok(()) };
        // Only the callback, which runs on this thread, touches the listener until the callbacks are stopped.
        let status = unsafe {
            Highs_setCallback(self.handle, Some(callback), (&raw mut listener).cast());
            kinds.iter().for_each(|&kind| _ = Highs_startCallback(self.handle, kind));
            Highs_run(self.handle);
            kinds.iter().for_each(|&kind| _ = Highs_stopCallback(self.handle, kind));
            Highs_getModelStatus(self.handle)
        };
        listener.state.map(|()| match status {
            MODEL_STATUS_OPTIMAL => Solved::Optimal,
            MODEL_STATUS_INFEASIBLE => Solved::Infeasible,
            MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Solved::Unbounded,
            MODEL_STATUS_OBJECTIVE_BOUND => Solved::CutOff,
            MODEL_STATUS_REACHED_ITERATION_LIMIT => Solved::IterationLimit,
            _ => Solved::Otherwise,
        })
    }

    /// Solves a linear program within the tactic's turns.
    pub fn solve(&mut self, tactic: &Tactic) -> Go<Solved> {
        /// The work of a solve apart from its iterations and its entries, and that of an iteration.
        const SOLVE_WORK: usize = 100_000;
        const ITERATION_WORK: usize = 2_000;
        let work = ITERATION_WORK + 2 * self.entries + self.rows.min(1000) * self.rows;
        tactic.tick(SOLVE_WORK + 20 * self.entries)?;
        let solved = self.run(&[kHighsCallbackSimplexInterrupt], &mut |_| tactic.tick(work))?;
        tactic.tick(0).map(|()| solved)
    }

    /// Solves an integer program. `hear` is not called while HiGHS presolves, or solves a relaxation.
    pub fn search(&mut self, hear: &mut dyn FnMut(Progress) -> Go) -> Go<Solved> {
        self.run(&[kHighsCallbackMipInterrupt, kHighsCallbackMipImprovingSolution], hear)
    }

    /// Makes the next solve start afresh.
    pub fn forget(&mut self) {
        unsafe { Highs_clearSolver(self.handle) };
    }

    pub fn value(&self) -> f64 {
        unsafe { Highs_getObjectiveValue(self.handle) }
    }

    pub fn has_solution(&self) -> bool {
        self.count(c"primal_solution_status") == kHighsSolutionStatusFeasible
    }

    fn count(&self, name: &CStr) -> HighsInt {
        let mut count = 0;
        unsafe { Highs_getIntInfoValue(self.handle, name.as_ptr(), &mut count) };
        count
    }

    pub fn point(&self) -> Point {
        let [mut primal, mut reduced, mut activities, mut duals] =
            [self.columns, self.columns, self.rows, self.rows].map(|count| vec![0.0; count]);
        let [a, b, c, d] = [&mut primal, &mut reduced, &mut activities, &mut duals].map(|list| list.as_mut_ptr());
        unsafe { Highs_getSolution(self.handle, a, b, c, d) };
        Point { value: self.value(), primal, reduced, duals }
    }

    /// The Farkas ray that the dual simplex method has ended with, as a dual value for each row.
    pub fn ray(&mut self) -> Option<Vec<f64>> {
        let (mut ray, mut is_known) = (vec![0.0; self.rows], 0);
        // Without an array, HiGHS does not solve again to find one.
        unsafe { Highs_getDualRay(self.handle, &mut is_known, null_mut()) };
        let status =
            (is_known != 0).then(|| unsafe { Highs_getDualRay(self.handle, &mut is_known, ray.as_mut_ptr()) })?;
        (status != STATUS_ERROR && is_known != 0).then_some(ray)
    }

    /// The status of each column and then of each row. A basis outlasts the removal of columns that are not in it.
    pub fn basis(&self) -> Option<Vec<Status>> {
        let mut all = vec![0; self.columns + self.rows];
        let (columns, rows) = all.split_at_mut(self.columns);
        accepted(unsafe { Highs_getBasis(self.handle, columns.as_mut_ptr(), rows.as_mut_ptr()) }).ok()?;
        let known = |code| STATUSES.iter().find(|own| own.1 == code).map_or(Status::AtLower, |own| own.0);
        Some(all.into_iter().map(known).collect())
    }

    pub fn set_basis(&mut self, basis: &[Status]) -> Go {
        assert_eq!(basis.len(), self.columns + self.rows);
        let all: Vec<_> = basis.iter().map(|&status| STATUSES[status as usize].1).collect();
        accepted(unsafe { Highs_setBasis(self.handle, all.as_ptr(), all[self.columns..].as_ptr()) })
    }

    /// The variable of each row of the tableau. That of row `i` has the number of columns plus `i`.
    pub fn basic_variables(&mut self) -> Option<Vec<usize>> {
        let mut codes = vec![0; self.rows];
        let status = unsafe { Highs_getBasicVariables(self.handle, codes.as_mut_ptr()) };
        let variable = |code: HighsInt| if code < 0 { self.columns + (-1 - code) as usize } else { code as usize };
        (status != STATUS_ERROR).then(|| codes.into_iter().map(variable).collect())
    }

    /// The multiples of the rows that sum to this row of the tableau.
    pub fn inverse_row(&mut self, row: usize) -> Option<Vec<(usize, f64)>> {
        let (mut dense, mut places, mut count) = (vec![0.0; self.rows], vec![0; self.rows], 0);
        let (values, listed) = (dense.as_mut_ptr(), places.as_mut_ptr());
        let status = unsafe { Highs_getBasisInverseRow(self.handle, row as HighsInt, values, &mut count, listed) };
        let entries = places[..count as usize].iter().map(|&place| (place as usize, dense[place as usize]));
        (status != STATUS_ERROR).then(|| entries.collect())
    }
}

/// HiGHS's code for each status, in their order.
const STATUSES: [(Status, HighsInt); 4] = [
    (Status::Basic, kHighsBasisStatusBasic),
    (Status::AtLower, kHighsBasisStatusLower),
    (Status::AtUpper, kHighsBasisStatusUpper),
    (Status::AtZero, kHighsBasisStatusZero),
];
