//! Every address here is on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Mutex;

use super::*;

const KIT: &str = "SCHEMA kit;\nEND_SCHEMA;\n";

struct Server {
    base: String,
    requests: Arc<Mutex<Vec<String>>>,
}

fn serve(answer: impl Fn(&str, &mut TcpStream) + Send + 'static) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let base = format!("http://{}", listener.local_addr().unwrap());
    let requests = Arc::<Mutex<Vec<String>>>::default();
    let log = Arc::clone(&requests);
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let path = head[0].split(' ').nth(1).unwrap();
            log.lock().unwrap().push(path.into());
            answer(path, &mut stream);
        }
    });
    Server { base, requests }
}

fn respond(stream: &mut TcpStream, status: &str, body: &[u8]) {
    let length = body.len();
    let head =
        format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n");
    let _ = stream.write_all(&[head.as_bytes(), body].concat());
}

fn direct() -> Fetcher {
    Fetcher {
        mirror: None,
        ..Fetcher::from_env()
    }
}

fn kit_at(server: &Server) -> Published {
    let base = &server.base;
    Published::made_up(
        KIT,
        Some(format!("{base}/official")),
        format!("{base}/pinned"),
    )
}

fn zipped(members: &[&str]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (number, text) in members.iter().enumerate() {
        let options = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Deflated);
        zip.start_file(format!("folder/{number}"), options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn the_official_zip_gives_the_member_with_the_hash() {
    let with_returns = KIT.replace('\n', "\r\n");
    let archive = zipped(&["read me", &with_returns]);
    let server = serve(move |_, stream| respond(stream, "200 OK", &archive));
    let received = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&received);
    let fetcher = direct().on_progress(move |it| log.lock().unwrap().push((it.received, it.total)));
    let download = fetcher.fetch(&kit_at(&server)).unwrap();
    assert_eq!(download.bytes, with_returns.as_bytes());
    assert_eq!(*server.requests.lock().unwrap(), ["/official"]);
    let &(last, total) = received.lock().unwrap().last().unwrap();
    assert_eq!(Some(last), total);
}

#[test]
fn the_pinned_copy_follows_any_failure() {
    let failures = [
        ("403 Forbidden", KIT.into()),
        ("200 OK", b"<html>".to_vec()),
        ("200 OK", zipped(&["other"])),
        ("200 OK", b"PK broken".to_vec()),
    ];
    for (status, body) in failures {
        let server = serve(move |path, stream| match path {
            "/official" => respond(stream, status, &body),
            _ => respond(stream, "200 OK", KIT.as_bytes()),
        });
        let download = direct().fetch(&kit_at(&server)).unwrap();
        assert_eq!(download.address, format!("{}/pinned", server.base));
    }
}

#[test]
fn the_error_tells_what_happened_at_each_address() {
    let server = serve(|path, stream| match path {
        "/official" => respond(stream, "404 Not Found", b""),
        _ => respond(stream, "200 OK", b"other"),
    });
    let error = direct().fetch(&kit_at(&server)).unwrap_err().to_string();
    assert!(
        error.contains("/official: the server answers 404"),
        "{error}"
    );
    assert!(error.contains("/pinned: wrong hash"), "{error}");
}

#[test]
fn nothing_but_the_mirror_is_contacted() {
    let other = serve(|_, stream| respond(stream, "200 OK", KIT.as_bytes()));
    let away = format!("302 Found\r\nLocation: {}/kit.exp", other.base);
    let mirror = serve(move |path, stream| match path {
        "/away/kit.exp" => respond(stream, &away, b""),
        "/moved/kit.exp" => respond(stream, "302 Found\r\nLocation: /kit.exp", b""),
        "/kit.exp" => respond(stream, "200 OK", KIT.as_bytes()),
        _ => respond(stream, "404 Not Found", b""),
    });
    let base = mirror.base.replace("//", "//me:secret@");
    let fetch = |path| {
        direct()
            .mirror(format!("{base}{path}"))
            .fetch(&kit_at(&other))
    };
    assert_eq!(fetch("/moved/").unwrap().bytes, KIT.as_bytes());
    let error = fetch("/away").unwrap_err().to_string();
    assert!(
        error.contains("redirects to another server") && !error.contains("secret"),
        "{error}"
    );
    assert!(fetch("/empty").is_err());
    assert!(other.requests.lock().unwrap().is_empty());
}

#[test]
fn a_download_that_never_ends_is_given_up() {
    let fails_with = |fetcher: Fetcher, server: Server, reason: &str| {
        let error = fetcher.mirror(&server.base).fetch(&kit_at(&server));
        let error = error.unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    };
    let endless = |piece: &'static [u8], pause| {
        serve(move |_, stream| {
            let _ = stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
            while stream.write_all(piece).is_ok() {
                std::thread::sleep(Duration::from_millis(pause));
            }
        })
    };
    fails_with(direct(), endless(&[b' '; 1 << 16], 0), "limit of 32 MiB");
    let short = Duration::from_millis(100);
    let hurried = Fetcher {
        time_limit: short,
        ..direct()
    };
    fails_with(hurried, endless(b" ", 5), "limit of 100ms");
    let impatient = Fetcher {
        patience: short,
        ..direct()
    };
    let silent = serve(|_, stream| drop(stream.read(&mut [0])));
    fails_with(impatient, silent, "timed out");
}
