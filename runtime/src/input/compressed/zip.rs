//! The one model in a zip archive.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use deflate64::Deflate64Decoder;
use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::{Expand, Stream, damaged, limited};
use crate::Error;
use crate::input::content::{Content, START};

/// The file that edition 3 makes the root of an archive.
const ROOT: &str = "iso-10303.p21";
const EXTENSIONS: [&str; 5] = [".stp", ".step", ".p21", ".ifc", ".stpnc"];
/// What file managers leave in a folder, besides a `._NAME` for each file.
const LITTER: [&str; 3] = [".ds_store", "thumbs.db", "desktop.ini"];

/// A file in a zip archive.
struct ZipMember {
    content: CrcReader<Stream<'static>>,
    checksum: u32,
    compressed_size: u64,
}

impl Read for ZipMember {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.content.read(buffer)? {
            0 if !buffer.is_empty() && self.content.crc().sum() != self.checksum => {
                Err(damaged("its checksum is wrong"))
            }
            len => Ok(len),
        }
    }
}

impl Expand for ZipMember {
    fn taken(&self) -> u64 {
        self.compressed_size
    }
}

#[derive(Clone)]
struct SharedBytes(Arc<Vec<u8>>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// An archive's directory is at its end, so the compressed bytes are held in memory.
struct OpenArchive {
    bytes: SharedBytes,
    directory: ZipArchive<Cursor<SharedBytes>>,
}

/// How surely a member is the model, surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    Root,
    Part21ByName,
    JsonModel,
    Part21ByContent,
    IfcXml,
    JsonByName,
    Xml,
    Other,
}

impl OpenArchive {
    fn member(&mut self, name: &str) -> io::Result<ZipMember> {
        let position = self.directory.index_for_name(name).unwrap_or_default();
        let entry = self.directory.by_index_raw(position).map_err(damaged)?;
        if entry.encrypted() {
            return Err(damaged("it is encrypted"));
        }
        let compressed_size = entry.compressed_size().min(self.bytes.0.len() as u64);
        let mut raw = Cursor::new(self.bytes.clone());
        raw.set_position((entry.data_start()).ok_or_else(|| damaged("it has no content"))?);
        let raw = raw.take(compressed_size);
        let content: Stream<'static> = match entry.compression() {
            CompressionMethod::STORE => Box::new(raw),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(raw)),
            // Windows takes it for large files.
            CompressionMethod::DEFLATE64 => Box::new(Deflate64Decoder::with_buffer(raw)),
            other => {
                let name = method_name(other);
                return Err(damaged(format!(
                    "its compression method is {name}, not Deflate; unpack it first"
                )));
            }
        };
        Ok(ZipMember {
            content: CrcReader::new(content),
            checksum: entry.crc32(),
            compressed_size,
        })
    }

    fn likelihood_by_content(&mut self, name: &str) -> Likelihood {
        let mut start = Vec::new();
        // A member that cannot be read says so if it is chosen.
        let _ = (self.member(name)).and_then(|it| it.take(START as u64).read_to_end(&mut start));
        let is_ours = || memchr::memmem::find(&start, b"\"express-model\"").is_some();
        match Content::of(&start) {
            Content::Json if is_ours() => Likelihood::JsonModel,
            Content::Part21 => Likelihood::Part21ByContent,
            Content::IfcXml => Likelihood::IfcXml,
            _ if has_extension(name, ".ifcxml") => Likelihood::IfcXml,
            _ if has_extension(name, ".json") => Likelihood::JsonByName,
            Content::Xml => Likelihood::Xml,
            _ => Likelihood::Other,
        }
    }

    fn choose(&mut self) -> Result<String, Error> {
        let names = self.directory.file_names().filter(|name| !is_litter(name));
        let mut ranked: Vec<_> = names
            .map(|it| (likelihood_by_name(it), it.to_owned()))
            .collect();
        if ranked.iter().all(|(rank, _)| *rank == Likelihood::Other) {
            for (rank, name) in &mut ranked {
                *rank = self.likelihood_by_content(name);
            }
        }
        let best = ranked.iter().map(|(rank, _)| *rank).min();
        ranked.retain(|(rank, _)| Some(*rank) == best);
        let message = match &ranked[..] {
            [(Likelihood::IfcXml, name), ..] => {
                format!(
                    "the archive contains {name}, which is ifcXML, not Part 21; export the model as `.ifc`"
                )
            }
            [(_, name)] => return Ok(name.clone()),
            [] => "the archive is empty".into(),
            [
                (Likelihood::Xml | Likelihood::Other, first),
                (_, second),
                ..,
            ] => {
                format!(
                    "the archive contains no Part 21 file, only other files such as {first} and {second}"
                )
            }
            [(_, first), (_, second), ..] => format!(
                "the archive contains {} files, such as {first} and {second}; unpack it and \
                 choose one file",
                ranked.len()
            ),
        };
        Err(Error::unreadable(message, None))
    }
}

pub(in crate::input) fn unzip(
    mut stream: Stream<'_>,
    limit: Option<u64>,
) -> Result<Stream<'_>, Error> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes)?;
    let bytes = SharedBytes(Arc::new(bytes));
    let directory = ZipArchive::new(Cursor::new(bytes.clone())).map_err(damaged)?;
    let mut archive = OpenArchive { bytes, directory };
    let name = archive.choose()?;
    Ok(limited(archive.member(&name)?, limit))
}

/// Folders too. Some Windows tools separate them with `\`.
fn is_litter(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let mut components = name.rsplit(['/', '\\']);
    let file = components.next().unwrap_or_default();
    file.is_empty()
        || file.starts_with("._")
        || LITTER.contains(&file)
        || components.any(|it| it == "__macosx")
}

fn has_extension(name: &str, extension: &str) -> bool {
    name.to_ascii_lowercase().ends_with(extension)
}

fn likelihood_by_name(name: &str) -> Likelihood {
    if name.trim_start_matches("./").eq_ignore_ascii_case(ROOT) {
        Likelihood::Root
    } else if EXTENSIONS.iter().any(|it| has_extension(name, it)) {
        Likelihood::Part21ByName
    } else {
        Likelihood::Other
    }
}

fn method_name(method: CompressionMethod) -> &'static str {
    match method {
        CompressionMethod::BZIP2 => "bzip2",
        CompressionMethod::LZMA => "LZMA",
        CompressionMethod::ZSTD => "Zstandard",
        CompressionMethod::XZ => "xz",
        CompressionMethod::PPMD => "PPMd",
        _ => "unknown",
    }
}
