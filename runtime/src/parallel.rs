//! Work on all cores, with results that do not depend on how many there are.

/// Jobs that are taken one at a time, done side by side, and finished in the order of taking.
pub(crate) struct Pipeline<New, Take, Work, Finish> {
    /// Makes the buffers that one thread uses for all its jobs.
    pub new_worker: New,
    /// Gives the worker its next job, if there is one.
    pub take: Take,
    pub work: Work,
    pub finish: Finish,
}

/// So many jobs are done before threads start, so that small files do not pay for them.
#[cfg(feature = "threads")]
const JOBS_ALONE: usize = 3;

impl<New, Take, Work, Finish> Pipeline<New, Take, Work, Finish> {
    /// Runs until there are no more jobs, or up to the first that fails.
    pub(crate) fn run<W, E: Send>(mut self) -> Result<(), E>
    where
        New: Fn() -> W + Sync,
        Take: FnMut(&mut W) -> Result<bool, E> + Send,
        Work: Fn(&mut W) + Sync,
        Finish: FnMut(&mut W) -> Result<(), E> + Send,
    {
        let mut worker = (self.new_worker)();
        #[cfg(feature = "threads")]
        let mut done = 0;
        while (self.take)(&mut worker)? {
            (self.work)(&mut worker);
            (self.finish)(&mut worker)?;
            #[cfg(feature = "threads")]
            {
                done += 1;
                if done == JOBS_ALONE && rayon::current_num_threads() > 1 {
                    return threads::run(self);
                }
            }
        }
        Ok(())
    }
}

#[cfg(feature = "threads")]
mod threads {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

    use super::Pipeline;

    /// Beyond this, the serial steps are the limit and more threads only hold more buffers.
    const MOST_WORKERS: usize = 16;

    struct Finisher<F, E> {
        finish: F,
        /// The job to finish next, or none once one has failed.
        turn: Option<u64>,
        result: Result<(), E>,
    }

    fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
        mutex.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A worker waits only for one that took an earlier job, and so is already running.
    pub(super) fn run<W, E: Send>(
        pipeline: Pipeline<
            impl Fn() -> W + Sync,
            impl FnMut(&mut W) -> Result<bool, E> + Send,
            impl Fn(&mut W) + Sync,
            impl FnMut(&mut W) -> Result<(), E> + Send,
        >,
    ) -> Result<(), E> {
        let Pipeline {
            new_worker,
            take,
            work,
            finish,
        } = pipeline;
        let taker = Mutex::new((take, 0));
        let finisher = Mutex::new(Finisher {
            finish,
            turn: Some(0),
            result: Ok(()),
        });
        let turn_changed = Condvar::new();
        let step = |worker: &mut W| {
            let (taken, job) = {
                let (take, next) = &mut *lock(&taker);
                *next += 1;
                (take(worker), *next - 1)
            };
            match taken {
                Ok(false) => return false,
                Ok(true) => work(worker),
                Err(_) => {}
            }
            let is_early =
                |finisher: &mut Finisher<_, E>| finisher.turn.is_some_and(|turn| turn != job);
            let mut finisher = turn_changed
                .wait_while(lock(&finisher), is_early)
                .unwrap_or_else(PoisonError::into_inner);
            if finisher.turn.is_some() {
                finisher.result = taken.and_then(|_| (finisher.finish)(worker));
                finisher.turn = finisher.result.is_ok().then_some(job + 1);
                turn_changed.notify_all();
            }
            finisher.turn.is_some()
        };
        let serve = || {
            let mut worker = new_worker();
            // The caller's reader or writer may panic, and the others must not wait for ever.
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| while step(&mut worker) {})) {
                lock(&finisher).turn = None;
                turn_changed.notify_all();
                resume_unwind(panic);
            }
        };
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads().min(MOST_WORKERS) {
                scope.spawn(|_| serve());
            }
            serve();
        });
        finisher
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .result
    }
}

/// Applies a function to consecutive chunks of a slice.
pub(crate) fn map_chunks<T: Send, R: Send>(
    items: &mut [T],
    map: impl Fn(&mut [T]) -> R + Send + Sync,
) -> Vec<R> {
    #[cfg(feature = "threads")]
    {
        use rayon::prelude::*;
        const CHUNK: usize = 1 << 17;
        if items.len() > 2 * CHUNK {
            return items.par_chunks_mut(CHUNK).map(map).collect();
        }
    }
    vec![map(items)]
}
