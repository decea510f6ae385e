//! One GET request.

use std::sync::Arc;
use std::time::Duration;

use reqwest::blocking::{Client, Response};
use reqwest::redirect::{Attempt, Policy};
use rustls::{ClientConfig, RootCertStore};

use super::causes;

const MAX_REDIRECTS: usize = 10;

/// Where a server may send a request on to.
#[derive(Clone, Copy)]
pub(super) enum Redirects {
    /// The hash is checked, so it does not matter who answers.
    Anywhere,
    /// A mirror is all that may be contacted.
    SameOrigin,
}

/// `patience` bounds the wait for the response, and then for each read of it.
pub(super) fn get(url: &str, redirects: Redirects, patience: Duration) -> Result<Response, String> {
    let policy = move |attempt: Attempt<'_>| {
        let origin = attempt.url().origin();
        let leaves = attempt.previous().iter().any(|it| it.origin() != origin);
        match redirects {
            _ if attempt.previous().len() > MAX_REDIRECTS => attempt.error("too many redirects"),
            Redirects::SameOrigin if leaves => {
                attempt.error("the mirror redirects to another server")
            }
            _ => attempt.follow(),
        }
    };
    let client = Client::builder()
        .user_agent(concat!("expressc/", env!("CARGO_PKG_VERSION")))
        .redirect(Policy::custom(policy))
        .timeout(patience)
        .tls_backend_preconfigured(tls().map_err(causes)?)
        .build();
    let response = client
        .and_then(|client| client.get(url).send())
        .map_err(|error| causes(error.without_url()))?;
    match response.status() {
        status if status.is_success() => Ok(response),
        status => Err(format!("the server answers {status}")),
    }
}

/// Trusts the system's certificates and Mozilla's, so that a machine without a store can download too.
fn tls() -> Result<ClientConfig, rustls::Error> {
    let mut roots = RootCertStore::from_iter(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
    roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
    #[expect(
        deprecated,
        reason = "it lacks post-quantum secrecy, and the schemas are public"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder =
        ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions()?;
    Ok(builder.with_root_certificates(roots).with_no_client_auth())
}
