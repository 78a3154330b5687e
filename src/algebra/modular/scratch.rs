//! Working space that a thread uses again, because fresh pages cost as much as transforming them.

use std::ops::{Deref, DerefMut, Range};
use std::sync::{Arc, Mutex, PoisonError};

use super::simd::MAX_WIDTH;
use crate::algebra::share::Threads;

/// A thread keeps no more words than this.
const KEPT_WORDS: usize = 1 << 24;
const PAGE_WORDS: usize = 512;
/// Fewer fresh words than this are left to one thread.
const PARALLEL_WORDS: usize = 1 << 15;

/// The free buffers of one thread, the shortest first.
type Free = Arc<Mutex<Vec<Vec<u64>>>>;

thread_local! {
    static FREE: Free = Free::default();
}

/// Words with arbitrary values, aligned for vectors.
pub(super) struct Scratch {
    buffer: Vec<u64>,
    used: Range<usize>,
    /// The buffer goes back to the thread that took it, whose cache is likeliest to hold it.
    home: Free,
}

impl Scratch {
    /// Takes the shortest free buffer that is long enough, or else lengthens the longest.
    pub(super) fn new(words: usize) -> Scratch {
        let needed = words + MAX_WIDTH;
        let home = FREE.with(Free::clone);
        let mut buffer = {
            let mut free = home.lock().unwrap_or_else(PoisonError::into_inner);
            let fitting = free.iter().position(|buffer| buffer.len() >= needed);
            match fitting {
                Some(position) => free.remove(position),
                None => free.pop().unwrap_or_default(),
            }
        };
        if buffer.len() < needed {
            lengthen(&mut buffer, needed);
        }
        let start = buffer.as_ptr().align_offset(8 * MAX_WIDTH).min(MAX_WIDTH);
        Scratch {
            buffer,
            used: start..start + words,
            home,
        }
    }
}

/// The first write to a page is what costs, so the threads share those.
fn lengthen(buffer: &mut Vec<u64>, length: usize) {
    let fresh = length - buffer.len();
    buffer.reserve_exact(fresh);
    let pages = buffer.spare_capacity_mut().chunks_mut(PAGE_WORDS);
    Threads::all_if(fresh >= PARALLEL_WORDS).map(pages, |page| page[0].write(0));
    buffer.resize(length, 0);
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let buffer = std::mem::take(&mut self.buffer);
        let mut free = self.home.lock().unwrap_or_else(PoisonError::into_inner);
        if free.iter().map(Vec::len).sum::<usize>() + buffer.len() <= KEPT_WORDS {
            let position = free.partition_point(|other| other.len() < buffer.len());
            free.insert(position, buffer);
        }
    }
}

impl Deref for Scratch {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.buffer[self.used.clone()]
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.buffer[self.used.clone()]
    }
}
