//! Branch and bound on all cores. Each takes the open node with the least bound, and searches depth first from it for a
//! while, which keeps its LP warm.

use super::branching::{self, Pseudocosts};
use super::domain::{Bound, Domain};
use super::duals::Dual;
use super::node::{Evaluation, Fractional, Worker};
use super::relaxation::Relaxed;
use super::root::Root;
use super::tree::Record;
use crate::engine::highs::Status;
use crate::engine::{Go, Tactic, lock, weight};
use checker::instance::linear::scaled::{LOWER, Row, Scaled, UPPER};
use checker::number::integer::Int;
use checker::verify::linear::Mark;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

/// The most nodes that are searched depth first in a row.
const PLUNGE: usize = 200;
/// A plunge leaves a node whose bound is further than this share of the way from the least bound to the cutoff.
const PLUNGE_SHARE: f64 = 0.5;
/// The work after which the other cores join in. Starting them takes about as long.
const SOLITARY_WORK: u64 = 5_000_000;
/// The bound so far is proved after this work, and again whenever the work has grown by this factor.
const FIRST_PROOF: u64 = 500_000_000;
const PROOF_FACTOR: u64 = 8;
/// Before a time limit, this share of the search's time is kept for the last proof.
const PROOF_SHARE: u32 = 8;
/// How long a core waits before it looks for a node again, and the work that this counts as.
const NAP: Duration = Duration::from_micros(50);
const NAP_WORK: usize = 500_000;

/// The bounds that a node has beyond those of its parent.
struct Path {
    parent: Option<Arc<Path>>,
    depth: usize,
    bounds: Vec<Bound>,
}

/// What the children of a node share.
struct Parent {
    path: Arc<Path>,
    value: f64,
    dual: Option<Arc<Dual>>,
    basis: Option<Vec<Status>>,
    /// Without the values of the variables.
    relaxed: Relaxed,
    branch: Fractional,
}

struct Open {
    record: usize,
    /// The parent, and the side on which its variable gets a bound.
    origin: Option<(Arc<Parent>, usize)>,
    /// Its objective, if that tied with the incumbent. Such a node waits, since a better solution would close it cheaply.
    tie: Option<f64>,
}

impl Open {
    fn value(&self) -> f64 {
        self.tie.or(self.origin.as_ref().map(|own| own.0.value)).unwrap_or(f64::NEG_INFINITY)
    }
}

/// The least bound comes first, and among equal ones the newest node.
impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        other.value().total_cmp(&self.value()).then(self.record.cmp(&other.record))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.record == other.record
    }
}

impl Eq for Open {}

struct Pool {
    records: Vec<Record>,
    open: BinaryHeap<Open>,
    /// The nodes that are not done, here or with a core.
    unfinished: usize,
    is_abandoned: bool,
    ray: Option<Vec<Int>>,
}

struct Shared {
    pool: Mutex<Pool>,
    costs: Arc<Mutex<Pseudocosts>>,
}

/// Where a core is in the tree.
struct Place {
    /// The paths whose bounds the domain has, each with the state before it.
    entered: Vec<(Arc<Path>, Mark)>,
    /// The state after the last of them.
    settled: Mark,
    stack: Vec<Open>,
    plunged: usize,
    /// The parent whose basis the relaxation has, or nearly.
    last: Weak<Parent>,
    shared: Arc<Shared>,
}

impl Place {
    fn new(worker: &Worker, shared: Arc<Shared>) -> Self {
        Self {
            shared,
            entered: Vec::new(),
            settled: worker.domain.exact.mark(),
            stack: Vec::new(),
            plunged: 0,
            last: Weak::new(),
        }
    }

    /// Gives the domain the bounds of a path, or of the root.
    fn enter(&mut self, domain: &mut Domain, mut path: Option<&Arc<Path>>) {
        let mut missing = Vec::new();
        while let Some(own) = path.filter(|own| self.entered.get(own.depth).is_none_or(|at| !Arc::ptr_eq(&at.0, own))) {
            missing.push(own);
            path = own.parent.as_ref();
        }
        let kept = path.map_or(0, |own| own.depth + 1);
        domain.undo(self.entered.get(kept).map_or(self.settled, |at| at.1));
        self.entered.truncate(kept);
        for own in missing.into_iter().rev() {
            self.entered.push((own.clone(), domain.exact.mark()));
            own.bounds.iter().for_each(|bound| domain.tighten(bound));
        }
        self.settled = domain.exact.mark();
    }

    /// Takes one node, or waits a moment for one. Tells whether the search goes on.
    fn advance(&mut self, worker: &mut Worker) -> Go<bool> {
        let mut pool = lock(&self.shared.pool);
        if pool.unfinished == 0 || pool.is_abandoned {
            return Ok(false);
        }
        let least = pool.open.peek().map(Open::value);
        let is_far =
            |own: &Open| least.is_some_and(|least| own.value() - least > PLUNGE_SHARE * (worker.cutoff.value - least));
        if self.plunged >= PLUNGE || self.stack.last().is_none_or(is_far) {
            pool.open.extend(self.stack.drain(..));
            self.stack.extend(pool.open.pop());
            self.plunged = 0;
        } else if pool.open.is_empty() && self.stack.len() > 1 {
            pool.open.push(self.stack.remove(0));
        }
        drop(pool);
        let Some(open) = self.stack.pop() else {
            std::thread::sleep(NAP);
            return worker.tactic.tick(NAP_WORK).map(|()| true);
        };
        self.plunged += 1;
        self.process(worker, open).map(|()| true)
    }

    fn process(&mut self, worker: &mut Worker, Open { record, origin, tie }: Open) -> Go {
        let parent = origin.as_ref().map(|own| &own.0);
        if parent.and_then(|own| own.dual.as_ref()).is_some_and(|dual| worker.closes(dual)) {
            lock(&self.shared.pool).unfinished -= 1;
            return Ok(());
        }
        self.enter(&mut worker.domain, parent.map(|own| &own.path));
        let mut steps = Vec::new();
        if let Some((parent, side)) = &origin {
            worker.domain.tighten(&parent.branch.bound(*side, &worker.domain.exact.program.parts));
            worker.domain.propagate_since(self.settled, &mut steps)?;
            let is_warm = self.last.as_ptr() == Arc::as_ptr(parent);
            if !is_warm && !worker.domain.exact.is_empty() && self.plunged == 1 {
                parent.basis.iter().try_for_each(|basis| worker.relaxation.highs.set_basis(basis))?;
            }
        }
        let observe = |value: f64| {
            if let Some((parent, side)) = &origin {
                lock(&self.shared.costs).observe(&parent.branch, *side, value - parent.value);
            }
        };
        let (dual, relaxed, candidates) =
            match worker.evaluate(parent.map(|own| &own.relaxed), tie.is_some(), &mut steps)? {
                Evaluation::Open { dual, relaxed, candidates } => (dual, relaxed, candidates),
                Evaluation::Closed(dual) => {
                    observe(worker.cutoff.value);
                    let mut pool = lock(&self.shared.pool);
                    (pool.records[record], pool.unfinished) =
                        (Record { steps, dual: Some(dual), branch: None }, pool.unfinished - 1);
                    return Ok(());
                }
                Evaluation::Tied(value) => {
                    lock(&self.shared.pool).open.push(Open { record, origin, tie: Some(value) });
                    return Ok(());
                }
                Evaluation::Unbounded(ray) => {
                    let mut pool = lock(&self.shared.pool);
                    (pool.ray, pool.is_abandoned) = (Some(ray), true);
                    return Ok(());
                }
            };
        observe(relaxed.value);
        let (value, basis) = (relaxed.value, worker.relaxation.highs.basis());
        let (branch, gains) = branching::choose(worker, candidates, value, &self.shared.costs)?;
        let bounds = worker.domain.bounds_since(self.settled);
        let path = Arc::new(Path { parent: parent.map(|own| own.path.clone()), depth: self.entered.len(), bounds });
        self.entered.push((path.clone(), self.settled));
        self.settled = worker.domain.exact.mark();

        let mut pool = lock(&self.shared.pool);
        let first = pool.records.len();
        pool.records[record] =
            Record { steps, dual: dual.clone(), branch: Some((branch.variable, branch.below.clone(), first)) };
        pool.records.resize_with(first + 2, Record::default);
        pool.unfinished += 1;
        let relaxed = Relaxed { values: Vec::new(), reduced: Vec::new(), ..relaxed };
        let own = Arc::new(Parent { path, value, dual, basis, relaxed, branch });
        self.last = Arc::downgrade(&own);
        let order = if gains[LOWER] <= gains[UPPER] { [UPPER, LOWER] } else { [LOWER, UPPER] };
        self.stack.extend(order.map(|side| Open {
            record: first + usize::from(side == LOWER),
            origin: Some((own.clone(), side)),
            tie: None,
        }));
        Ok(())
    }
}

/// Has the other cores join the search from this root.
fn start_helpers(root: &Root, shared: &Arc<Shared>) -> Go {
    let (tactic, domain) = (root.worker.tactic, &root.worker.domain);
    let added = root.program.rows.len()..domain.exact.row_count();
    let cuts: Vec<Row> = added.map(|row| domain.exact.row(row).cloned()).collect::<Result<_, _>>()?;
    let start = Arc::new((cuts, domain.bounds_since(Mark::default()), root.worker.relaxation.rows.clone()));
    for _ in 1..tactic.cores() {
        let (program, shared, start) = (root.program.clone(), shared.clone(), start.clone());
        tactic.spawn(weight::FULL, move |tactic| {
            let ((cuts, bounds, active), mut domain) = (&*start, Domain::new(&program));
            cuts.iter().for_each(|row| _ = domain.add(row.clone()));
            bounds.iter().for_each(|bound| domain.tighten(bound));
            domain.activate(active.clone());
            let mut worker = Worker::new(tactic, domain)?;
            let mut place = Place::new(&worker, shared.clone());
            let mut search = || {
                while worker.look_at_board().and_then(|_| place.advance(&mut worker))? {}
                Ok(())
            };
            search().inspect_err(|_| lock(&shared.pool).is_abandoned = true)
        });
    }
    Ok(())
}

/// When the bound so far is proved, so that a solve which is stopped has one.
struct Schedule {
    work: u64,
    last: Option<Instant>,
}

impl Schedule {
    fn new(tactic: &Tactic) -> Self {
        let now = Instant::now();
        let last = tactic.board().deadline.map(|end| end - end.saturating_duration_since(now) / PROOF_SHARE);
        Self { work: FIRST_PROOF, last }
    }

    fn is_due(&mut self, tactic: &Tactic) -> bool {
        let is_late = self.last.take_if(|last| *last <= Instant::now()).is_some();
        let has_grown = tactic.work() >= self.work;
        if has_grown {
            self.work = tactic.work() * PROOF_FACTOR;
        }
        is_late || has_grown
    }
}

/// Searches until the tree is closed, or gives a ray of the relaxation.
///
/// A search that `only_decides` has a program without its objective, and proves no bound.
pub fn run(tactic: &Tactic, program: &Arc<Scaled>, only_decides: bool) -> Go<Option<Vec<Int>>> {
    let (mut root, mut schedule) = (Root::new(tactic, program, only_decides)?, Schedule::new(tactic));
    let costs = Arc::new(Mutex::new(Pseudocosts::new(program.bounds.len())));
    loop {
        root.strengthen()?;
        let open = BinaryHeap::from([Open { record: 0, origin: None, tie: None }]);
        let pool = Pool { records: vec![Record::default()], open, unfinished: 1, is_abandoned: false, ray: None };
        let shared = Arc::new(Shared { pool: pool.into(), costs: costs.clone() });
        let (mut is_alone, mut place) = (true, Place::new(&root.worker, shared.clone()));
        loop {
            let has_improved = root.worker.look_at_board()?;
            let is_joined = is_alone && tactic.work() > SOLITARY_WORK;
            let records = lock(&shared.pool).records.len();
            if has_improved || is_joined {
                place.enter(&mut root.worker.domain, None);
            }
            if has_improved && root.is_worth_restarting(records)? {
                lock(&shared.pool).is_abandoned = true;
                break;
            }
            if is_joined {
                is_alone = false;
                root.start_finder();
                start_helpers(&root, &shared)?;
            }
            let goes_on = place.advance(&mut root.worker)?;
            if !goes_on || schedule.is_due(tactic) {
                let pool = lock(&shared.pool);
                let (step, ray) = (root.step(&pool.records)?, pool.ray.clone());
                drop(pool);
                step.filter(|_| ray.is_none()).map_or(Ok(()), |step| tactic.prove(step))?;
                if !goes_on {
                    return Ok(ray);
                }
            }
        }
    }
}
