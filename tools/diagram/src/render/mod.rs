//! From a layout to a file. The symbols are drawn once, in `scene`, for both formats.

pub(crate) mod pdf;
mod scene;
mod sheet;
pub(crate) mod svg;

pub(crate) use scene::Scene;
pub(crate) use sheet::Sheet;
