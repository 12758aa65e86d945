//! An order-preserving parallel map, and a join, behind one `dyn` closure.
//!
//! rayon compiles its machinery again for each closure that it is given, which was half the code of the search. Here it
//! is given one.

use std::sync::Mutex;

use rayon::prelude::*;

/// Maps items in order. If `parallel`, each is a job of its own for rayon's threads, so it should take a while.
pub fn map<T: Send, U: Send>(
    parallel: bool,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    const UNSHARED: &str = "one thread has this job, and holds no lock while it works";
    let job = |item| Mutex::new((Some(item), None));
    let jobs = Vec::from_iter(items.into_iter().map(job));
    run(parallel, jobs.len(), &|place| {
        let item = jobs[place].lock().expect(UNSHARED).0.take();
        let result = item.map(&work);
        jobs[place].lock().expect(UNSHARED).1 = result;
    });
    let result = |job: Mutex<(_, Option<U>)>| job.into_inner().ok()?.1;
    jobs.into_iter().filter_map(result).collect()
}

/// Runs two jobs, at once if `parallel`.
pub fn join<A: Send, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b) = (None, None);
    both(
        parallel,
        [
            Box::new(|| a = Some(first())),
            Box::new(|| b = Some(second())),
        ],
    );
    a.zip(b).expect("both have run")
}

fn both(parallel: bool, jobs: [Box<dyn FnOnce() + Send + '_>; 2]) {
    map(parallel, jobs, |job| job());
}

fn run(parallel: bool, count: usize, job: &(dyn Fn(usize) + Sync)) {
    if parallel && count > 1 {
        (0..count).into_par_iter().with_max_len(1).for_each(job);
    } else {
        (0..count).for_each(job);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_result_comes_in_its_place() {
        for parallel in [false, true] {
            let squares = super::map(parallel, 0..1000, |number| number * number);
            assert!(squares.into_iter().eq((0..1000).map(|n| n * n)));
            assert_eq!(super::join(parallel, || 1, || "two"), (1, "two"));
        }
    }
}
