//! Runs jobs on every thread, with results in order and only a bounded number held back.

use std::io;
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Mutex, PoisonError};

/// How many results may wait behind a slow one, for each thread.
const BACKLOG: usize = 256;

pub fn in_order<J, R: Send>(
    jobs: impl Iterator<Item = io::Result<J>> + Send,
    work: &(dyn Fn(J) -> R + Sync),
    receive: &mut dyn FnMut(R) -> io::Result<()>,
) -> io::Result<()> {
    let threads = rayon::current_num_threads();
    let (tickets, queue) = sync_channel::<Receiver<io::Result<R>>>(BACKLOG * threads);
    let source = Mutex::new(Some((jobs, tickets)));
    // Taking a job and queueing its ticket happen under one lock, so the tickets are in the order
    // of the jobs.
    let next = || {
        let mut source = source.lock().unwrap_or_else(PoisonError::into_inner);
        let (jobs, tickets) = source.as_mut()?;
        let (reply, ticket) = sync_channel(1);
        let job = jobs.next().filter(|_| tickets.send(ticket).is_ok());
        if job.is_none() {
            *source = None;
        }
        Some((job?, reply))
    };
    let serve = || while next().is_some_and(|(job, reply)| reply.send(job.map(work)).is_ok()) {};
    // A pool of one thread each, so that a job's parallel parts never take up another job and spend
    // its time.
    let pools = (0..threads).map(|_| crate::threads::pool(Some(1)));
    let pools = pools
        .collect::<Result<Vec<_>, _>>()
        .map_err(io::Error::other)?;
    std::thread::scope(|scope| {
        for pool in &pools {
            scope.spawn(|| pool.install(serve));
        }
        queue
            .into_iter()
            .try_for_each(|ticket| receive(ticket.recv().map_err(io::Error::other)??))
    })
}
