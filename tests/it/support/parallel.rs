//! Shares one test's work among the cores, so that no other test waits for it beside an idle one.

use std::sync::Mutex;

/// Each worker may run a rustc that needs a gigabyte.
const MAX_WORKERS: usize = 4;

pub fn workers() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_WORKERS))
}

/// The result of `job` for each item, in their order.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], job: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter().zip(&mut results));
    let next = || queue.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..workers() {
            scope.spawn(|| std::iter::from_fn(next).for_each(|(item, result)| *result = Some(job(item))));
        }
    });
    results.into_iter().flatten().collect()
}
