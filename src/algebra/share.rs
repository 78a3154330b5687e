//! Shares short pieces of work among the threads of a pool.
//!
//! Waking a thread can take longer than the piece that it is woken for, above all in a virtual
//! machine. So here a thread with nothing to do looks for work for a while before it sleeps.
//!
//! All sharing goes through this module. A thread that waited in one of rayon's own joins could be
//! called to look for work, and would then leave its own job standing.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::Yield;

/// How long a thread looks for work after it last found some.
const PATIENCE: Duration = Duration::from_millis(20);
/// After this many looks in vain it lets other programs have its core.
const LOOKS: usize = 200;
/// No more threads than this are kept awake for one that shares its work.
const HELPERS: usize = 7;
/// A list is cut into this many pieces for each thread, so that they end at about the same time.
const PIECES_A_THREAD: usize = 8;

thread_local! {
    /// Whether this thread has shared a job that is not yet over.
    static IS_WAITING: Cell<bool> = const { Cell::new(false) };
    static IS_LOOKING: Cell<bool> = const { Cell::new(false) };
    static LAST_CALL: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Whether a job is long enough to be worth another thread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Threads {
    One,
    All,
}

impl Threads {
    pub(crate) fn available() -> Threads {
        match rayon::current_num_threads() {
            1 => Threads::One,
            _ => Threads::All,
        }
    }

    pub(crate) fn all_if(is_worth_sharing: bool) -> Threads {
        if is_worth_sharing {
            Threads::available()
        } else {
            Threads::One
        }
    }

    /// Into how many pieces a long job is best cut.
    pub(crate) fn pieces(self) -> usize {
        match self {
            Threads::One => 1,
            Threads::All => PIECES_A_THREAD * rayon::current_num_threads(),
        }
    }

    pub(crate) fn both<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self == Threads::One {
            return (first(), second());
        }
        let (mut first, mut second) = (Some(first), Some(second));
        let mut results = (None, None);
        side_by_side(
            &mut || results.0 = first.take().map(|job| job()),
            &mut || results.1 = second.take().map(|job| job()),
        );
        Option::zip(results.0, results.1).expect("both jobs have run")
    }

    /// The results are in the order of the items.
    pub(crate) fn map<T: Send, R: Send>(
        self,
        items: impl IntoIterator<Item = T>,
        job: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        if self == Threads::One {
            return items.into_iter().map(job).collect();
        }
        let mut slots = Vec::from_iter(items.into_iter().map(|item| (Some(item), None)));
        let piece = slots.len().div_ceil(self.pieces());
        by_halves(&mut slots, piece, &|(item, result)| {
            *result = item.take().map(&job);
        });
        slots.into_iter().filter_map(|(_, result)| result).collect()
    }
}

fn by_halves<T: Send>(items: &mut [T], piece: usize, job: &(dyn Fn(&mut T) + Sync)) {
    if items.len() <= piece {
        return items.iter_mut().for_each(job);
    }
    let (low, high) = items.split_at_mut(items.len() / 2);
    side_by_side(&mut || by_halves(low, piece, job), &mut || {
        by_halves(high, piece, job)
    });
}

fn side_by_side(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    let is_second_done = AtomicBool::new(false);
    // The scope moves a call from outside onto a thread of the pool.
    rayon::scope(|_| {
        call_helpers();
        let was_waiting = IS_WAITING.replace(true);
        rayon::join(
            || {
                first();
                look_for_work(&is_second_done);
            },
            || {
                second();
                is_second_done.store(true, Ordering::Relaxed);
            },
        );
        IS_WAITING.set(was_waiting);
    });
}

/// Has the next few threads look for work, unless they must be doing so already.
fn call_helpers() {
    let is_recent = |call: Instant| call.elapsed() < PATIENCE / 2;
    if IS_LOOKING.get() || LAST_CALL.get().is_some_and(is_recent) {
        return;
    }
    LAST_CALL.set(Some(Instant::now()));
    let caller = rayon::current_thread_index().unwrap_or(0);
    rayon::spawn_broadcast(move |thread| {
        let distance = (thread.index() + thread.num_threads() - caller) % thread.num_threads();
        let is_idle = !IS_LOOKING.get() && !IS_WAITING.get();
        if (1..=HELPERS).contains(&distance) && is_idle {
            look_for_work(&AtomicBool::new(false));
        }
    });
}

/// Does what work the pool has, until the flag is set or there has been none for a while.
fn look_for_work(is_done: &AtomicBool) {
    let was_looking = IS_LOOKING.replace(true);
    let is_over = || is_done.load(Ordering::Relaxed);
    let mut last_found = Instant::now();
    while !is_over() && last_found.elapsed() < PATIENCE {
        if (0..LOOKS).take_while(|_| !is_over()).any(|_| finds_work()) {
            last_found = Instant::now();
        } else if !is_over() {
            std::thread::yield_now();
        }
    }
    IS_LOOKING.set(was_looking);
}

fn finds_work() -> bool {
    // The pauses leave a core to the other thread that it may run.
    (0..4).for_each(|_| std::hint::spin_loop());
    rayon::yield_now() == Some(Yield::Executed)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pool(threads: usize) -> rayon::ThreadPool {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
        builder.build().unwrap()
    }

    #[test]
    fn nested_lists_keep_their_order_on_any_number_of_threads() {
        let row = |i: u64| Threads::available().map(0..i, |j| i * j);
        let expected = Vec::from_iter((0..70).map(|i| Vec::from_iter((0..i).map(|j| i * j))));
        for threads in [1, 2, 3, 12] {
            let rows = pool(threads).install(|| Threads::available().map(0..70, row));
            assert_eq!(rows, expected);
        }
    }

    #[test]
    fn a_panic_in_either_job_reaches_the_caller() {
        for failing in [0, 1] {
            let job = |own: u32| assert_ne!(own, failing);
            let run = || pool(2).install(|| Threads::All.both(|| job(0), || job(1)));
            assert!(std::panic::catch_unwind(run).is_err());
        }
    }
}
