//! A second core for large structures.

/// Below this many amoebots a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 5000;

/// Does two things for a structure of `size` amoebots, on two cores where that pays.
pub(super) fn both<A, B: Send>(
    size: usize,
    a: impl FnOnce() -> A,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < WORTH_A_THREAD {
        return (a(), b());
    }
    std::thread::scope(|scope| {
        let b = scope.spawn(b);
        (a(), b.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
