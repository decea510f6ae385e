//! A language server for EXPRESS schemas, their annexes and their mappings.
//!
//! ```no_run
//! let checker = express_semantics::Checker::new().include("library");
//! express_language_server::serve(&checker)?;
//! # Ok::<(), express_language_server::Error>(())
//! ```
//!
//! Nothing is updated step by step. A file is parsed once for each version of its text, and each
//! answer comes from a whole check of that file with its imports, which takes milliseconds.

mod analysis;
mod features;
mod positions;
mod server;
mod workspace;

use express_semantics::Checker;
use lsp_server::Connection;

/// How a session with an editor ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The editor sent `shutdown` first, as the protocol asks.
    ShutDown,
    /// The editor left without that.
    Abandoned,
}

/// Why the server could not go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The checker has an unknown lint code, or an include folder that cannot be read.
    #[error(transparent)]
    Settings(#[from] express_semantics::Error),
    /// The editor sent something that the protocol does not allow.
    #[error("the editor broke the Language Server Protocol: {0}")]
    Protocol(String),
}

/// Serves one editor over standard input and output, until it leaves.
///
/// `checker` gives the include folders, the lints and the limits. The editor gives the files.
///
/// # Errors
///
/// When the settings are wrong, or the input is not the protocol.
pub fn serve(checker: &Checker) -> Result<Ending, Error> {
    checker.check()?;
    let (
        Connection {
            sender: output,
            receiver,
        },
        threads,
    ) = Connection::stdio();
    // An editor may not read until it has written everything. If we waited to write, so would it.
    let (sender, queue) = crossbeam_channel::unbounded();
    std::thread::spawn(move || queue.into_iter().try_for_each(|it| output.send(it).ok()));
    let connection = Connection { sender, receiver };
    let outcome = serve_on(&connection, checker);
    // The reader ends only with its input, so it is not waited for while the editor is still there.
    if outcome.is_ok() {
        drop(connection);
        (threads.join()).map_err(|error| Error::Protocol(error.to_string()))?;
    }
    outcome
}

/// As [`serve`], on any connection. Tests use it.
#[doc(hidden)]
pub fn serve_on(connection: &Connection, checker: &Checker) -> Result<Ending, Error> {
    server::run(connection, checker)
}
