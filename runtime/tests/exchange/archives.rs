//! Compressed files, and files that hold no model.

use std::io::{Cursor, Write};

use express_runtime::{Error, ReadLimit, ReadOptions};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::*;

const IFC_XML: &str = "<?xml version='1.0'?>\n<ifcXML xmlns='urn:ifc'><IfcWall/></ifcXML>";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in files {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn compression_is_known_by_content() {
    let text = file("#1=ITEM('a');");
    assert_eq!(part21(&read(gzip(text.as_bytes()))), text);
    assert_eq!(
        part21(&read(zip(&[
            ("read me.txt", "hello"),
            ("model/a.IFC", &text)
        ]))),
        text
    );
    assert_eq!(part21(&read(gzip(json(&read(&text)).as_bytes()))), text);
}

#[test]
fn a_doubtful_archive_is_refused() {
    let text = file("#1=ITEM('a');");
    assert!(refusal(zip(&[("a.stp", &text), ("b.stp", &text)])).contains("contains 2 files"));
    assert!(refusal(zip(&[])).contains("empty"));
    assert!(refusal(&gzip(text.as_bytes())[..60]).contains("truncated"));
    let mut altered = zip(&[("a.stp", &text)]);
    let at = altered
        .windows(4)
        .position(|bytes| bytes == b"ITEM")
        .unwrap();
    altered[at] = b'X';
    assert!(refusal(altered).contains("checksum"));
}

#[test]
fn decompression_stops_at_its_limit() {
    let text = file(&" ".repeat(100_000));
    for bytes in [gzip(text.as_bytes()), zip(&[("a.stp", &text)])] {
        let error = read_with(&ReadOptions::new().max_decompressed(50_000), &bytes).unwrap_err();
        assert!(matches!(
            error,
            Error::OverLimit {
                limit: ReadLimit::Decompressed,
                ..
            }
        ));
        assert!(error.to_string().contains("--max-decompressed"));
        assert!(
            read_with(
                &ReadOptions::new().max_decompressed(text.len() as u64),
                &bytes
            )
            .is_ok()
        );
    }
}

#[test]
fn what_a_file_manager_adds_is_ignored() {
    let text = file("#1=ITEM('a');");
    let fork = "\0\u{5}\u{16}\u{7}Mac OS X";
    for litter in ["._a.stp", "__MACOSX/._a.stp", "x/._a.stp", "x\\._a.stp"] {
        let archive = zip(&[(litter, fork), (".DS_Store", ""), ("a.stp", &text)]);
        assert_eq!(part21(&read(archive)), text, "{litter}");
    }
    assert_eq!(refusal(zip(&[("._a.stp", fork)])), "the archive is empty");
}

#[test]
fn the_model_is_found_among_other_members() {
    let (text, other) = (file("#1=ITEM('a');"), file("#1=ITEM('b');"));
    let as_json = json(&read(&text));
    for members in [
        [("b.stp", &*other), ("ISO-10303.p21", &text)],
        [("notes.txt", "hello"), ("export", &text)],
        [("package.json", "{}"), ("model.json", &as_json)],
        [("a.ifcxml", IFC_XML), ("a.ifc", &text)],
    ] {
        assert_eq!(part21(&read(zip(&members))), text, "{members:?}");
    }
}

#[test]
fn a_zip_may_start_with_the_marker_of_a_split_archive() {
    let text = file("#1=ITEM('a');");
    for marker in [b"PK\x07\x08", b"PK00"] {
        let archive = [&marker[..], &zip(&[("a.stp", &text)])].concat();
        assert_eq!(part21(&read(archive)), text);
    }
}

#[test]
fn a_gzip_may_have_several_members_and_padding() {
    let text = file("#1=ITEM('a');");
    let (first, second) = text.as_bytes().split_at(40);
    for padding in [&[0; 600][..], b"\r\n", b""] {
        let bytes = [&gzip(first), padding, &gzip(second), padding].concat();
        assert_eq!(part21(&read(bytes)), text);
    }
    let followed = [&gzip(text.as_bytes())[..], b"#2=ITEM('b');"].concat();
    assert!(refusal(followed).contains("other data follows its end"));
}

#[test]
fn a_file_that_is_no_model_is_named_for_what_it_is() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
    let page = format!("\n<!DOCTYPE html>\n<pre>{}</pre>", file(""));
    for (content, cause) in [
        ("", "the file is empty"),
        ("<?xml version='1.0'?>", "the file is XML, not Part 21"),
        (IFC_XML, "ifcXML"),
        (pointer, "Git LFS pointer"),
        (&page, "HTML page"),
        ("%PDF-1.7\n", "PDF"),
        ("BZh91AY&SY", "bzip2"),
        ("SCHEMA s; END_SCHEMA;", "not Part 21"),
    ] {
        let bytes = content.as_bytes();
        for packed in [bytes.to_vec(), gzip(bytes), zip(&[("a.stp", content)])] {
            let refusal = refusal(packed);
            assert!(refusal.contains(cause), "{refusal}");
        }
    }
    let with_textures = zip(&[("brick.png", "PNG"), ("house.xml", IFC_XML)]);
    assert!(refusal(with_textures).contains("house.xml, which is ifcXML"));
    assert!(refusal(gzip(&zip(&[("a.stp", "")]))).contains("archive inside an archive"));
}
