//! Replacing files.

use std::fs;
use std::io::{self, Write};

use express_runtime::{Error, replace_file};

use crate::*;

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stp");
    fs::write(&path, "old").unwrap();
    let result = replace_file(&path, |file| {
        file.write_all(b"new")?;
        Err(io::Error::from(io::ErrorKind::StorageFull).into())
    });
    assert!(matches!(result, Err(Error::Write { .. })));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_missing_file_is_named() {
    let error = schema().read("no such\x1b file.stp").unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with(r"cannot read no such\u{1b} file.stp: ")
    );
}

#[test]
fn a_stream_that_fills_up_stops_every_thread() {
    let records: String = (1..40_000)
        .map(|number| format!("#{number}=TAG_0();"))
        .collect();
    let mut room = vec![0; 400_000];
    let result = read(file(&records)).write_to(&mut room[..], &WriteOptions::new());
    assert!(matches!(result, Err(Error::Io(error)) if error.kind() == io::ErrorKind::WriteZero));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (
        folder.path().join("target.stp"),
        folder.path().join("link.stp"),
    );
    symlink("target.stp", &link).unwrap();
    read(file("#1=ITEM('a');")).write(&link).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    read(file("#1=ITEM('b');")).write(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), file("#1=ITEM('b');"));
    assert_eq!(
        fs::metadata(&target).unwrap().permissions().mode() & 0o777,
        0o640
    );
}
