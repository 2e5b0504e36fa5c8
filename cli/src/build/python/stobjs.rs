//! The class for a stobj.

use acl2_compiler::Type;
use acl2_runtime::internals::FieldKind;
use anyhow::Result;

use super::is_kept;
use super::source::{Source, docstring, literal};
use super::types::{Role, Types, descriptor};
use crate::build::description::{Description, Field, Sort, Stobj};
use crate::build::names::{Namespace, usable};

pub fn class_name(description: &Description, stobj: &Stobj) -> String {
    usable(description.camel_case(stobj.name, "Stobj"), is_kept)
}

/// Fails if two of its members would have one name.
pub fn define(
    source: &mut Source,
    description: &Description,
    types: &Types,
    stobj: &Stobj,
) -> Result<()> {
    let doc = docstring(
        &[format!("ACL2's stobj {}, which functions update in place.", stobj.name)],
        "    ",
    );
    source.add(&format!("\n\nclass {}(_support.Stobj):\n{doc}", class_name(description, stobj)));
    source.module += &format!("    __slots__ = ()\n    _index = {}\n", stobj.index);
    let mut members = Namespace::default();
    for field in &stobj.fields {
        let position = field.position;
        if let Some(recognizer) = field.recognizer {
            let function = format!("_native.Function({}, [], [])", literal(recognizer));
            source.module += &format!("\n    _test{position} = {function}\n");
        }
        let mut writer = FieldWriter {
            source,
            members: &mut members,
            field,
            position,
            name: description.snake_case(field.name),
            taken: types.annotation(&field.sort, Role::Taken),
            given: types.annotation(&field.sort, Role::Given),
            descriptor: descriptor(&field.sort),
        };
        match field.kind {
            FieldKind::Scalar => writer.scalar()?,
            FieldKind::Array(_) => writer.array()?,
            FieldKind::Table => writer.table()?,
        }
    }
    Ok(())
}

struct FieldWriter<'a> {
    source: &'a mut Source,
    members: &'a mut Namespace,
    field: &'a Field,
    position: usize,
    name: String,
    /// The annotations for an element that is stored, and for one that is read.
    taken: String,
    given: String,
    descriptor: String,
}

impl FieldWriter<'_> {
    /// Claims the name in which `*` stands for the field's.
    fn member(&mut self, pattern: &str) -> Result<String> {
        let name = usable(pattern.replace('*', &self.name), |name| is_kept(name) || name == "copy");
        self.members.claim(&name, format!("the field {}", self.field.name))?;
        Ok(name)
    }

    /// In `body`, `FIELD`, `TYPE` and `TEST` stand for what the extension module needs of the field.
    fn add(&mut self, heading: &str, what: &str, body: &str) {
        let doc = format!("{what} {}, of the type {}.", self.field.name, self.field.declared);
        let body = body
            .replace("FIELD", &self.position.to_string())
            .replace("TYPE", &self.descriptor)
            .replace("TEST", &format!("self._test{}", self.position));
        self.source.function("    ", heading, &[doc], &body);
    }

    fn method(&mut self, pattern: &str, signature: &str, what: &str, body: &str) -> Result<()> {
        let name = self.member(pattern)?;
        self.add(&format!("def {name}{signature}"), what, body);
        Ok(())
    }

    fn length(&mut self) -> Result<()> {
        let heading = format!("@property\ndef {}(self) -> int", self.member("*_length")?);
        self.add(&heading, "The size of", "return self._native.length(FIELD)");
        Ok(())
    }

    fn scalar(&mut self) -> Result<()> {
        let name = self.member("*")?;
        let given = self.given.clone();
        let getter = format!("@property\ndef {name}(self) -> {given}");
        self.add(&getter, "The field", "return self._native.get(FIELD, TYPE)");
        if self.field.recognizer.is_some() {
            let setter = format!("@{name}.setter\ndef {name}(self, value: {given}) -> None");
            self.add(&setter, "Sets", "self._native.set(FIELD, TEST, value)");
        }
        Ok(())
    }

    fn array(&mut self) -> Result<()> {
        self.length()?;
        let mut elements = format!("list[{}]", self.given);
        let mut read = "return self._native.read(FIELD, TYPE, offset, count)";
        let mut write = "self._native.write(FIELD, TEST, offset, data)".to_owned();
        if self.field.is_packed && matches!(self.field.sort, Sort::Book(Type::Unsigned(8))) {
            elements = "bytes".into();
            read = "return self._native.read_bytes(FIELD, offset, count)";
            write = format!(
                "if _isinstance(data, bytes):\n    self._native.write_bytes(FIELD, offset, data)\nelse:\n    {write}"
            );
        }
        let signature = format!("(self, offset: int, count: int) -> {elements}");
        self.method("read_*", &signature, "Some elements of", read)?;
        if self.field.recognizer.is_some() {
            let signature = format!("(self, offset: int, data: _Iterable[{}]) -> None", self.taken);
            self.method("write_*", &signature, "Sets some elements of", &write)?;
        }
        if self.field.is_resizable {
            let body = "self._native.resize(FIELD, length)";
            self.method("resize_*", "(self, length: int) -> None", "Resizes", body)?;
        }
        Ok(())
    }

    fn table(&mut self) -> Result<()> {
        self.length()?;
        let signature = format!("(self, key: object) -> {} | None", self.given);
        let body = "return self._native.look_up(FIELD, TYPE, key)";
        self.method("get_*", &signature, "The value for a key, or None, in", body)?;
        if self.field.recognizer.is_some() {
            let signature = format!("(self, key: object, value: {}) -> None", self.taken);
            let body = "self._native.put(FIELD, TEST, key, value)";
            self.method("set_*", &signature, "Sets the value for a key in", body)?;
            let body = "self._native.remove(FIELD, key)";
            self.method("remove_*", "(self, key: object) -> None", "Takes a key out of", body)?;
        }
        Ok(())
    }
}
