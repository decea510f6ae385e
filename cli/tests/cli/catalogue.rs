//! `schemas` and `--fetch`. The mirror is always a folder or a server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Stdio;

use crate::*;

const GROUP: &str = "#1=IFCGROUP('0000000000000000000001',$,$,$,$);\n";

fn with_house() -> Folder {
    let folder = Folder::new();
    folder.write("house.ifc", model("IFC4", GROUP));
    folder
}

fn long_form(name: &str) -> Vec<u8> {
    let corpus = std::env::var("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    fs::read(format!("{corpus}/schemas/long/{name}.exp")).unwrap()
}

/// Answers one request. Gives its own address, and then the request's first line.
fn serve_once(body: Vec<u8>) -> (String, std::thread::JoinHandle<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let answer = move || {
        let (mut stream, _) = listener.accept().unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let mut head: Vec<_> = lines.take_while(|it| !it.is_empty()).collect();
        write!(
            stream,
            "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n",
            body.len()
        )
        .unwrap();
        stream.write_all(&body).unwrap();
        head.remove(0)
    };
    (address, std::thread::spawn(answer))
}

fn fetching(folder: &Folder, mirror: &str) -> Command {
    let mut command = folder.command("validate --fetch house.ifc");
    for name in ["http_proxy", "all_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command.env("EXPRESS_MIRROR", mirror);
    command
}

#[test]
fn nothing_is_downloaded_unasked() {
    let folder = with_house();
    for command in [
        "validate house.ifc",
        "show house.ifc",
        "convert house.ifc -o a.json",
        "validate --schema ifc4 good.stp",
    ] {
        let err = folder.run(2, command).err;
        assert!(
            err.ends_with("add --fetch, or run: expressc schemas get ifc4\n"),
            "{err}"
        );
    }
    assert!(!folder.0.path().join("cache").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_is_asked() {
    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};
    use std::io::Read;

    for (answer, outcome) in [("Y\n", "Downloading ifc4"), ("\n", "add --fetch")] {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let mut keyboard = fs::File::from(openpt(flags).unwrap());
        unlockpt(&keyboard).unwrap();
        let terminal = || ioctl_tiocgptpeer(&keyboard, flags).unwrap();
        let folder = with_house();
        let child = (folder.command("validate house.ifc"))
            .stdin(terminal())
            .stderr(terminal())
            .spawn();
        keyboard.write_all(answer.as_bytes()).unwrap();
        let mut shown = Vec::new();
        // A terminal ends with an error, once the command has closed it.
        let _ = keyboard.read_to_end(&mut shown);
        assert_eq!(child.unwrap().wait().unwrap().code(), Some(2));
        let shown = String::from_utf8_lossy(&shown);
        assert!(
            shown.contains("Download it? [y/N]") && shown.contains(outcome),
            "{shown}"
        );
    }
}

#[test]
fn a_wrong_or_missing_file_is_not_cached() {
    let folder = with_house();
    assert!(
        folder
            .run(2, "validate --fetch house.ifc")
            .err
            .contains("ifc4.exp")
    );
    folder.write("mirror/ifc4.exp", "SCHEMA IFC4; END_SCHEMA;");
    for command in [
        "validate --fetch house.ifc",
        "schemas get ifc4",
        "schemas get ifc4 -o cache",
    ] {
        assert!(folder.run(2, command).err.contains("wrong hash"));
    }
    assert!(!folder.0.path().join("cache/ifc4.exp").exists());
    assert!(
        folder
            .run(2, "schemas get ifc9")
            .err
            .contains("ifc2x3, ifc4,")
    );
}

#[test]
fn a_damaged_entry_is_noticed() {
    let folder = with_house();
    folder.write("cache/ifc4.exp", "SCHEMA IFC4; END_SCHEMA;");
    assert!(
        folder
            .run(2, "validate house.ifc")
            .err
            .contains("is damaged")
    );
    let list = folder.run(0, "schemas list").out;
    let state = |name: &str, word| {
        list.lines()
            .any(|it| it.starts_with(name) && it.contains(word))
    };
    assert!(
        state("ifc4 ", " damaged ") && state("ap214e3 ", " no "),
        "{list}"
    );
    assert!(
        folder
            .run(2, "schemas get ifc4 -o cache")
            .err
            .contains("is not replaced")
    );
}

#[test]
fn a_proxy_is_used() {
    let (proxy, request) = serve_once(b"not it".into());
    let folder = with_house();
    let run = finish(
        2,
        fetching(&folder, "http://127.0.0.1:9/base").env("http_proxy", proxy),
    );
    assert!(run.err.contains("wrong hash"), "{run:?}");
    assert_eq!(
        request.join().unwrap(),
        "GET http://127.0.0.1:9/base/ifc4.exp HTTP/1.1"
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_schema_is_fetched_once_with_its_terms() {
    let (folder, (mirror, request)) = (with_house(), serve_once(long_form("ifc4")));
    assert!(
        finish(0, &mut fetching(&folder, &mirror))
            .err
            .contains("Terms: Copyright buildingSMART")
    );
    assert_eq!(request.join().unwrap(), "GET /ifc4.exp HTTP/1.1");
    assert_eq!(finish(0, &mut fetching(&folder, &mirror)).err, "");
    assert_eq!(
        folder.run(0, "validate house.ifc --format json").json()[0]["edition"],
        "ifc4"
    );

    folder.run(0, "schemas get ifc4 -o schemas");
    folder.write("cache/ifc4.exp", "cut short");
    let repaired = finish(0, &mut fetching(&folder, "schemas"));
    assert!(repaired.err.contains("is damaged, and is downloaded again"));
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn several_processes_fill_the_cache_at_once() {
    let folder = with_house();
    folder.write("mirror/ifc4.exp", long_form("ifc4"));
    let start = |_| {
        fetching(&folder, "mirror")
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut child in [(); 4].map(start) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(
        fs::read_dir(folder.0.path().join("cache")).unwrap().count(),
        1
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_copy_of_a_published_schema_is_recognised_by_its_text() {
    let folder = Folder::new();
    folder.write(
        "lib/a.exp",
        [b"(* ours *)", &long_form("ap242e1")[..]].concat(),
    );
    folder.write("lib/b.exp", long_form("ap242e4"));
    for (version, edition, warns) in [
        (7, "ap242e4", false),
        (1, "ap242e1", false),
        (5, "ap242e4", true),
    ] {
        let name = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";
        folder.write(
            "a.stp",
            model(&format!("{name} {{ 1 0 10303 442 {version} 1 4 }}"), ""),
        );
        let run = folder.run(0, "validate -I lib a.stp --rule direction --format json");
        assert_eq!(run.json()[0]["edition"], edition);
        assert_eq!(run.out.contains("FILE_SCHEMA is for"), warns);
    }
}
