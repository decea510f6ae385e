//! A scene with its margins and its caption.

use super::Scene;
use super::scene::{Inscription, centred};
use crate::geometry::{Point, Size, point, rect};
use crate::metrics::Paragraph;
use crate::pages::{MILLIMETRES_PER_UNIT, Paper};

const SCREEN_MARGIN: i32 = 16;

#[derive(Clone, Debug)]
pub(crate) struct Sheet<'s> {
    pub size: Size,
    pub(super) scene: &'s Scene,
    /// The corner of the scene.
    pub(super) corner: Point,
    pub(super) caption: Vec<Inscription>,
    /// Its width and height on paper.
    pub(super) millimetres: Option<[f64; 2]>,
}

impl<'s> Sheet<'s> {
    /// Around a scene, for thick lines at its edge.
    pub(crate) const BLEED: i32 = 3;
    pub(crate) const CAPTION_GAP: i32 = 16;

    pub(crate) fn screen(scene: &'s Scene) -> Self {
        let Size { width, height } = scene.size;
        Self {
            scene,
            size: Size {
                width: width + 2 * SCREEN_MARGIN,
                height: height + 2 * SCREEN_MARGIN,
            },
            corner: point(SCREEN_MARGIN, SCREEN_MARGIN),
            caption: Vec::new(),
            millimetres: None,
        }
    }

    /// The whole sheet of paper. A `shrink` above 1 fits that many more units on it.
    pub(crate) fn paper(scene: &'s Scene, caption: &Paragraph, paper: Paper, shrink: f64) -> Self {
        let units = |length: f64| (length / MILLIMETRES_PER_UNIT * shrink) as i32;
        let [width, height] = paper.millimetres().map(units);
        let mut sheet = Self::captioned(scene, caption, width, units(Paper::MARGIN));
        sheet.size.height = height;
        sheet.millimetres = Some(paper.millimetres());
        sheet
    }

    /// As wide as the paper within its margins, and as tall as the scene with its caption.
    pub(crate) fn cropped(
        scene: &'s Scene,
        caption: &Paragraph,
        paper: Paper,
        shrink: f64,
    ) -> Self {
        let across = paper.millimetres()[0] - 2.0 * Paper::MARGIN;
        let width = (across / MILLIMETRES_PER_UNIT * shrink) as i32;
        let mut sheet = Self::captioned(scene, caption, width, 0);
        let down = f64::from(sheet.size.height) * across / f64::from(width);
        sheet.millimetres = Some([across, (down * 10.0).ceil() / 10.0]);
        sheet
    }

    fn captioned(scene: &'s Scene, caption: &Paragraph, width: i32, top: i32) -> Self {
        let corner = point((width - scene.size.width) / 2, top + Self::BLEED);
        let field = rect(
            0,
            corner.y + scene.size.height + Self::CAPTION_GAP,
            width,
            caption.height(),
        );
        Self {
            scene,
            size: Size {
                width,
                height: field.bottom() + Self::BLEED,
            },
            corner,
            caption: centred(caption.clone(), field).collect(),
            millimetres: None,
        }
    }
}
