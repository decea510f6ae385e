//! `serde` for instances and their values.

use serde::de::Error as _;
use serde::ser::{Error as _, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Binary, Data, Instance, Key};
use crate::Logical;
use crate::access::instance::InstancePlace;

/// `{"ref": 12}`
impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.place {
            InstancePlace::Stored(_) => tagged(serializer, "ref", &self.number),
            InstancePlace::Computed(_) => {
                Err(S::Error::custom("a computed instance has no number"))
            }
        }
    }
}

/// `{"id": 12, "type": "pump", "attributes": {"maker": {"ref": 3}, "flow": 2.5}}`, with the explicit
/// attributes. It fails where one of them cannot be read.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("id", &self.number())?;
        map.serialize_entry("type", &self.entity_names().join("+"))?;
        match self
            .index()
            .filter(|_| self.with_shape(|it| it.is_unknown()))
        {
            Some(index) => map.serialize_entry("text", &self.model.record_of(index))?,
            None => map.serialize_entry("attributes", &Attributes(*self))?,
        }
        map.end()
    }
}

struct Attributes<'m>(Instance<'m>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = self.0.attribute_names();
        let mut map = serializer.serialize_map(Some(names.len()))?;
        for name in names {
            let data = self.0.attribute(&name).map_err(S::Error::custom)?;
            map.serialize_entry(&name, &data.map(&mut Instance::to_key))?;
        }
        map.end()
    }
}

/// As in the JSON form of a model: `null`, a number, text, `true`, `{"enum": "RED"}`, `{"binary": "101"}`,
/// a list, or `{"type": "mass", "value": 2.0}`.
impl<R: Serialize> Serialize for Data<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unset => serializer.serialize_none(),
            Self::Integer(number) => number.serialize(serializer),
            Self::Real(number) => number.serialize(serializer),
            Self::Logical(Logical::Unknown) => tagged(serializer, "enum", "U"),
            Self::Logical(logical) => logical.is_true().serialize(serializer),
            Self::String(text) => text.serialize(serializer),
            Self::Binary(bits) => tagged(serializer, "binary", bits),
            Self::Enumeration(item) => tagged(serializer, "enum", item),
            Self::Instance(instance) => instance.serialize(serializer),
            Self::List(elements) => elements.serialize(serializer),
            Self::Typed(name, value) => {
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("type", name)?;
                map.serialize_entry("value", value)?;
                map.end()
            }
        }
    }
}

fn tagged<S: Serializer, T: Serialize + ?Sized>(
    serializer: S,
    tag: &str,
    value: &T,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map([(tag, value)])
}

/// `"101"`
impl Serialize for Binary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Binary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bits = String::deserialize(deserializer)?;
        match bits.bytes().all(|bit| matches!(bit, b'0' | b'1')) {
            true => Ok(Self(bits)),
            false => Err(D::Error::custom(
                "a BINARY can have only the digits 0 and 1",
            )),
        }
    }
}
