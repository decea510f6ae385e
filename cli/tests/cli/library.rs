//! What the compiler's public types promise to programs that use threads or `?`.

use std::error::Error;
use std::fmt::Debug;

const fn shareable<T: Debug + Send + Sync>() {}
const fn error<T: Error + Send + Sync + 'static>() {}

const _: () = {
    shareable::<express_parser::Parsed>();
    shareable::<express_semantics::Checker>();
    shareable::<express_semantics::Outcome>();
    shareable::<express_longform::LongForm>();
    shareable::<express_extract::Extraction>();
    shareable::<express_diagram::Diagrams<'_>>();
    shareable::<express_diagram::Diagram>();
    shareable::<express_reference::Site<'_>>();
    shareable::<express_catalogue::Fetcher>();
    shareable::<express_report::Assessor>();
    shareable::<express_report::Assessment<'_>>();
    shareable::<express_report::LoadedModel>();
    shareable::<express_report::HtmlPage>();
    error::<express_catalogue::Error>();
    error::<express_report::LoadError>();
    error::<express_parser::Diagnostic>();
    error::<express_parser::FormatError>();
    error::<express_semantics::Error>();
    error::<express_longform::InvalidName>();
    error::<express_diagram::Error>();
    error::<express_reference::Error>();
};
