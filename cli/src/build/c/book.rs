//! The functions of a C library that stand for the book's functions, stobjs and constants.

use acl2_compiler::Type;
use acl2_runtime::Symbol;
use acl2_runtime::internals::FieldKind;

use super::common;
use super::entry::{Entry, Returns};
use super::types::{CType, Object, Scalar};
use crate::build::description::{
    Constant, Description, Field, Function, Input, Output, Sort, Stobj,
};
use crate::build::names::{distinct, is_kept_by_c};

const SIZE: CType = CType::Scalar(Scalar::Size);

pub fn object(description: &Description, stobj: &Stobj) -> Object {
    Object::Stobj(description.snake_case(stobj.name), stobj.index)
}

/// A statement that defines the static `FUNCTION`.
fn look_up(name: Symbol) -> String {
    format!("static FUNCTION: Function = Function::new(&ENVIRONMENT, {:?});\n", name.to_string())
}

/// An expression of type `Value` for a parameter.
fn to_value(parameter: &str, sort: &Sort) -> String {
    let conversion = if Scalar::of(sort).is_some() { "to_value()?" } else { "clone()" };
    format!("p_{parameter}.{conversion}")
}

/// An expression for what C is given, from one of type `Value`.
fn to_c(value: &str, sort: &Sort) -> String {
    if Scalar::of(sort).is_some() {
        format!("Scalar::of(&{value})?")
    } else {
        format!("c::owned({value})")
    }
}

pub fn function(description: &Description, library: &str, function: &Function) -> Entry {
    let Function { parameters, results, .. } = function;
    let is_returned = |output: &&Output| matches!(output, Output::Returned(_));
    let result_names = match results.iter().filter(is_returned).count() {
        1 => vec!["result".to_owned()],
        count => (0..count).map(|number| format!("result{number}")).collect(),
    };
    let wanted =
        parameters.iter().map(|&(name, _)| description.snake_case(name)).chain(result_names);
    // Such a name could be that of one of the library's own types or functions.
    let is_ours = |name: &str| name.starts_with(&format!("{library}_")) && !name.ends_with('_');
    let mut names = distinct(wanted, |name| is_kept_by_c(name) || is_ours(name)).into_iter();

    let mut declared = Vec::new();
    let mut body = look_up(function.callee);
    let mut arguments = Vec::new();
    let mut state = "None".to_owned();
    for ((position, (_, input)), name) in parameters.iter().enumerate().zip(names.by_ref()) {
        let (of, taken, argument) = match input {
            Input::Value(sort) => {
                (CType::taking(sort), to_value(&name, sort), format!("&mut a{position}"))
            }
            Input::Stobj(index) => (
                CType::Changed(object(description, description.stobj_at(*index))),
                format!("p_{name}.take()?"),
                format!("a{position}.argument()"),
            ),
            Input::State => {
                state = format!("Some(&mut a{position})");
                (
                    CType::Changed(Object::State),
                    format!("p_{name}.take()?"),
                    "&mut state_token()".into(),
                )
            }
        };
        body += &format!("let mut a{position} = {taken};\n");
        arguments.push(argument);
        declared.push((name, of));
    }
    let variables: Vec<_> = (0..results.len()).map(|position| format!("r{position}")).collect();
    body += &format!(
        "let [{}] = LIBRARY.within_budget(|| FUNCTION.call([{}], {state}))?;\n",
        variables.join(", "),
        arguments.join(", ")
    );

    // No result is stored until all are known to fit.
    let mut conversions = String::new();
    let mut stores = String::new();
    for (output, result) in results.iter().zip(&variables) {
        match output {
            Output::Updates(position) if matches!(parameters[*position].1, Input::State) => {}
            Output::Updates(position) => body += &format!("a{position}.receive({result});\n"),
            Output::Returned(sort) => {
                let name = names.next().expect("each result has a name");
                let logical = format!("Live::logical(&{result})");
                let value = if Scalar::of(sort).is_some() { result } else { &logical };
                conversions += &format!("let {result} = {};\n", to_c(value, sort));
                stores += &format!("p_{name}.set({result});\n");
                declared.push((name, CType::giving(sort)));
            }
        }
    }
    Entry {
        name: description.snake_case(function.name),
        owner: function.name.to_string(),
        doc: function.doc.clone(),
        parameters: declared,
        returns: Returns::Status,
        body: body + &conversions + &stores,
    }
}

pub fn constant(description: &Description, constant: &Constant) -> Entry {
    let doc = format!("{} In ACL2: {}", constant.doc, constant.name);
    let parameters = [("result", CType::giving(&Sort::Book(Type::Any)))];
    let body =
        format!("p_result.set(c::owned(ENVIRONMENT.read({:?})?));", constant.value.to_string());
    let entry = Entry::new(&description.snake_case(constant.name), doc.trim(), &parameters, &body);
    Entry { owner: constant.name.to_string(), ..entry }
}

pub fn stobj(description: &Description, stobj: &Stobj) -> Vec<Entry> {
    let object = object(description, stobj);
    let prefix = object.name();
    let new = format!("Ok(c::Object::Stobj(Stobj::new(&ENVIRONMENT, {})))", stobj.index);
    let mut entries = vec![
        Entry::new(
            &format!("{prefix}_new"),
            "A new stobj, or null if there is no memory.",
            &[],
            &new,
        )
        .returning(Returns::New(object.clone())),
        Entry::new(
            &format!("{prefix}_clone"),
            "A copy that changes apart from this one, or null after a failure.",
            &[("stobj", CType::Read(object.clone()))],
            "Ok(c::Object::Stobj(p_stobj.duplicate()?))",
        )
        .returning(Returns::New(object.clone())),
        common::free(object.clone()),
    ];
    for entry in &mut entries {
        entry.owner = format!("the stobj {}", stobj.name);
    }
    for field in &stobj.fields {
        let mut name = description.snake_case(field.name);
        if ["new", "clone", "free"].contains(&name.as_str()) {
            name.push('_');
        }
        let writer = FieldWriter { object: &object, field, name };
        entries.extend(match field.kind {
            FieldKind::Scalar => writer.scalar(),
            FieldKind::Array(_) => writer.array(),
            FieldKind::Table => writer.table(),
        });
    }
    entries
}

struct FieldWriter<'a> {
    object: &'a Object,
    field: &'a Field,
    name: String,
}

impl FieldWriter<'_> {
    /// In `pattern`, `*` stands for the field's name. The body has the field as `field`.
    fn entry(&self, pattern: &str, what: &str, parameters: &[(&str, CType)], body: &str) -> Entry {
        let name = format!("{}_{}", self.object.name(), pattern.replace('*', &self.name));
        let doc = format!("{what} {}, of the type {}.", self.field.name, self.field.declared);
        let body = format!("let mut field = p_stobj.field({})?;\n{body}", self.field.position);
        let entry = Entry::new(&name, &doc, parameters, &body);
        Entry { owner: format!("the field {}", self.field.name), ..entry }
    }

    fn reader(&self, pattern: &str, what: &str, parameters: &[(&str, CType)], body: &str) -> Entry {
        let stobj = ("stobj", CType::Read(self.object.clone()));
        self.entry(pattern, what, &[&[stobj], parameters].concat(), body)
    }

    fn changer(
        &self,
        pattern: &str,
        what: &str,
        parameters: &[(&str, CType)],
        body: &str,
    ) -> Entry {
        let stobj = ("stobj", CType::Changed(self.object.clone()));
        // A change may run a recognizer, or take memory.
        let body =
            format!("LIBRARY.within_budget(|| -> acl2_host::Outcome {{\n{body}\nOk(())\n}})?;");
        self.entry(pattern, what, &[&[stobj], parameters].concat(), &body)
    }

    /// A function that stores a value, if the field has any. Its body has the recognizer as `FUNCTION`.
    fn setter(
        &self,
        pattern: &str,
        what: &str,
        parameters: &[(&str, CType)],
        body: &str,
    ) -> Option<Entry> {
        Some(self.changer(pattern, what, parameters, &(look_up(self.field.recognizer?) + body)))
    }

    fn length(&self) -> Entry {
        self.reader(
            "*_length",
            "The size of",
            &[("result", SIZE.out())],
            "p_result.set(field.length());",
        )
    }

    fn scalar(&self) -> Vec<Entry> {
        let sort = &self.field.sort;
        let get = format!("p_result.set({});", to_c("field.get()", sort));
        let set = format!("field.set(&FUNCTION, &{})?;", to_value("value", sort));
        let mut entries = vec![self.reader("*", "Reads", &[("result", CType::giving(sort))], &get)];
        entries.extend(self.setter("set_*", "Sets", &[("value", CType::taking(sort))], &set));
        entries
    }

    fn array(&self) -> Vec<Entry> {
        let sort = &self.field.sort;
        let get = format!("p_result.set({});", to_c("field.element(p_index)?", sort));
        let set = format!("field.write(&FUNCTION, p_index, &[{}])?;", to_value("value", sort));
        let mut entries = vec![
            self.length(),
            self.reader(
                "*_get",
                "Reads an element of",
                &[("index", SIZE), ("result", CType::giving(sort))],
                &get,
            ),
        ];
        let parameters = [("index", SIZE), ("value", CType::taking(sort))];
        entries.extend(self.setter("*_set", "Sets an element of", &parameters, &set));
        if self.field.is_resizable {
            entries.push(self.changer(
                "*_resize",
                "Resizes",
                &[("length", SIZE)],
                "field.resize(p_length)?;",
            ));
        }

        let Some(scalar) = Scalar::of(sort) else { return entries };
        let (read, write) = if self.field.is_packed {
            ("read_packed(field", "write_packed(field")
        } else {
            ("read(field", "write(field, &FUNCTION")
        };
        let parameters = |elements| [("offset", SIZE), ("elements", elements), ("count", SIZE)];
        let body = |call| format!("c::fields::{call}, p_offset, p_elements)?;");
        entries.push(self.reader(
            "*_read",
            "Copies elements out of",
            &parameters(CType::Target(scalar)),
            &body(read),
        ));
        entries.extend(self.setter(
            "*_write",
            "Copies elements into",
            &parameters(CType::Source(scalar)),
            &body(write),
        ));
        entries
    }

    fn table(&self) -> Vec<Entry> {
        let key = ("key", CType::Read(Object::Value));
        let mut entries = vec![
            self.length(),
            self.reader(
                "*_get",
                "Gives the value for a key, or null if there is none, in",
                &[key.clone(), ("result", CType::Owned(Object::Value).out())],
                "p_result.set(field.look_up(p_key).and_then(c::owned));",
            ),
        ];
        let parameters = [key.clone(), ("value", CType::Read(Object::Value))];
        let put = "field.put(&FUNCTION, p_key, p_value)?;";
        entries.extend(self.setter("*_set", "Sets the value for a key in", &parameters, put));
        if self.field.recognizer.is_some() {
            entries.push(self.changer(
                "*_remove",
                "Takes a key out of",
                &[key],
                "field.remove(p_key)?;",
            ));
        }
        entries
    }
}
