//! Reads a file of either schema as an ARM model.

use express_mapping::{Gap, GapKind, Translation};
use express_runtime::{Model, ReadOptions, Severity};
use generated_modules::configuration::Problem;

use crate::{Result, arm, mim};

pub struct Source {
    file: Model,
    /// If the file is of the MIM.
    translation: Option<Translation>,
}

impl Source {
    pub fn read(path: &str) -> Result<Self> {
        let input = ReadOptions::new().open(path)?;
        let is_mim = |name: &str| name.to_ascii_uppercase().ends_with("_MIM");
        let is_mim = input.header().schema_names().any(is_mim);
        let file = input.read(&if is_mim { mim::schema() } else { arm::schema() })?;
        let translation = is_mim.then(|| arm::mapping().to_arm(&file)).transpose()?;
        Ok(Self { file, translation })
    }

    pub fn arm(&self) -> &Model {
        (self.translation.as_ref()).map_or(&self.file, Translation::model)
    }

    /// The file's errors, and what its translation lost.
    pub fn faults(&self) -> Vec<String> {
        let findings = self.file.validate().into_findings().into_iter();
        let errors = findings.filter(|it| it.severity() == Severity::Error);
        let gaps = self.translation.iter().flat_map(Translation::gaps);
        let gaps = gaps.filter(|it| self.matters(it)).map(|it| it.to_string());
        errors.map(|it| it.to_string()).chain(gaps).collect()
    }

    /// Contexts and the like have no place in the ARM, but a configuration must not be lost.
    fn matters(&self, gap: &Gap) -> bool {
        let mut instances = (gap.instances().iter()).filter_map(|&it| self.file.instance(it));
        gap.kind() != GapKind::NotCovered
            || instances.any(|it| it.is::<mim::ConfiguredEffectivityAssignment>())
    }

    /// A translation numbers its instances anew, so this adds where the file has the first two.
    pub fn describe(&self, problem: &Problem<'_>) -> String {
        let mut text = problem.to_string();
        for &object in problem.instances().iter().take(2) {
            let mut stored = self
                .translation
                .iter()
                .flat_map(|it| it.mim_instances(object));
            if let Some(stored) = stored.next() {
                text += &format!("\n    {object} is {stored} in the file");
            }
        }
        text
    }
}
