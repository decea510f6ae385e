//! Which open file to check next.
//!
//! A file that was just edited is checked at once, on the main thread. The open files that import
//! it can be hundreds, so they are checked on another thread, and never delay the next keystroke.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Analysis;
use crate::features::diagnostics::Verdict;
use crate::workspace::{Change, File, Reading, Workspace};

type Job = (Arc<Workspace>, Arc<File>);

pub(super) struct Schedule {
    /// The latest is last.
    edited: Vec<PathBuf>,
    waiting: VecDeque<PathBuf>,
    /// The files whose diagnostics are up to date, with the files that those depend on.
    checked: FxHashMap<PathBuf, FxHashSet<PathBuf>>,
    running: Option<Running>,
    jobs: Sender<Job>,
    /// One for each job. A check that failed gives the reason.
    pub verdicts: Receiver<Result<Verdict, String>>,
}

struct Running {
    path: PathBuf,
    /// What has changed since the job took its snapshot.
    changes: Vec<Change>,
}

fn outdates(change: &Change, inputs: &FxHashSet<PathBuf>) -> bool {
    match change {
        Change::Text(path) => inputs.contains(&**path),
        Change::Layout => true,
    }
}

impl Schedule {
    /// Its thread ends when it is dropped.
    pub fn new() -> Self {
        let (jobs, queue) = crossbeam_channel::unbounded::<Job>();
        let (results, verdicts) = crossbeam_channel::unbounded();
        std::thread::spawn(move || {
            for (workspace, file) in queue {
                let _ = results.send(super::contained(|| {
                    let subjects = std::slice::from_ref(&file);
                    let analysis = Analysis::new(&workspace, subjects, Reading::AsWritten);
                    Verdict::of(&workspace, &file, &analysis)
                }));
            }
        });
        Self {
            edited: Vec::new(),
            waiting: VecDeque::new(),
            checked: FxHashMap::default(),
            running: None,
            jobs,
            verdicts,
        }
    }

    pub fn forget(&mut self, path: &Path) {
        self.edited.retain(|it| it != path);
        self.waiting.retain(|it| it.as_os_str() != path);
        self.checked.remove(path);
    }

    /// The file that was opened last is the one that the user looks at.
    pub fn opened(&mut self, path: PathBuf) {
        self.forget(&path);
        self.waiting.push_front(path);
    }

    pub fn edited(&mut self, path: PathBuf) {
        self.forget(&path);
        self.edited.push(path);
    }

    pub fn note(&mut self, changes: Vec<Change>) {
        for change in changes {
            let outdated = self
                .checked
                .extract_if(|_, inputs| outdates(&change, inputs));
            self.waiting.extend(outdated.map(|(path, _)| path));
            if let Some(running) = &mut self.running {
                running.changes.push(change);
            }
        }
    }

    pub fn next_edited(&mut self) -> Option<PathBuf> {
        self.edited.pop()
    }

    pub fn checked(&mut self, path: PathBuf, inputs: FxHashSet<PathBuf>) {
        self.checked.insert(path, inputs);
    }

    /// Gives the other thread a file, unless it has one.
    pub fn start_next(&mut self, workspace: &Arc<Workspace>) {
        while self.running.is_none()
            && let Some(path) = self.waiting.pop_front()
        {
            if let Some(file) = workspace.file(&path) {
                let _ = self.jobs.send((workspace.clone(), file.clone()));
                let changes = Vec::new();
                self.running = Some(Running { path, changes });
            }
        }
    }

    /// The file of the job that has ended, if its verdict is still wanted and up to date.
    pub fn finish(&mut self, workspace: &Workspace, verdict: Option<&Verdict>) -> Option<PathBuf> {
        let Running { path, changes } = self.running.take()?;
        workspace.file(&path)?.version()?;
        if self.checked.contains_key(&path)
            || self.edited.contains(&path)
            || self.waiting.contains(&path)
        {
            return None;
        }
        if verdict.is_some_and(|it| changes.iter().any(|change| outdates(change, &it.inputs))) {
            self.waiting.push_front(path);
            return None;
        }
        Some(path)
    }
}
