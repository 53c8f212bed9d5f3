//! Spreads work on many models or operations over the cores.

use std::sync::atomic::{AtomicUsize, Ordering};

/// With fewer items to each, a thread costs more than it saves.
const ITEMS_PER_THREAD: usize = 4;
/// Types nest as deeply as a document may.
const STACK_BYTES: usize = 64 << 20;

/// The outcomes of `work`, in the order of the items.
pub(crate) fn map<'a, T: Sync, U: Send>(items: &'a [T], work: impl Fn(&'a T) -> U + Sync) -> Vec<U> {
    let next = AtomicUsize::new(0);
    let share = || -> Vec<(usize, U)> {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes.map_while(|index| Some((index, work(items.get(index)?)))).collect()
    };
    let threads =
        std::thread::available_parallelism().map_or(1, usize::from).min(items.len() / ITEMS_PER_THREAD);
    let mut done = std::thread::scope(|scope| {
        // Where a thread cannot be had, the others do its share.
        let spawn = |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut done = share();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_unstable_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, outcome)| outcome).collect()
}
