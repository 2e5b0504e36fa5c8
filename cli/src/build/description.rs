//! The interface of a program, from which the C, the SystemVerilog and the Python are all written.

use std::collections::HashMap;

use acl2_compiler::{
    Content, Declared, FunctionType, NamedType, Root, Session, Structure, Type,
    floats_among_results, spelling, state, xdoc,
};
use acl2_runtime::internals::{
    Builtin, Callee, FieldKind, Form, Kind, Node, Program, SpecialForm, deep, print_as_code,
};
use acl2_runtime::{Symbol, Value};

/// How much of a guard or of a field's type is shown.
const SHOWN_BYTES: usize = 400;

pub struct Description {
    pub functions: Vec<Function>,
    pub stobjs: Vec<Stobj>,
    pub constants: Vec<Constant>,
    /// The book's types. [`Type::Named`] has places in this.
    pub types: Vec<NamedType>,
    /// What `--rename` has chosen.
    renamed: HashMap<Symbol, String>,
}

pub struct Function {
    pub name: Symbol,
    /// The function that stands behind that name.
    pub callee: Symbol,
    /// Lines of plain text.
    pub doc: Vec<String>,
    pub parameters: Vec<(Symbol, Input)>,
    pub results: Vec<Output>,
}

pub enum Input {
    Value(Sort),
    /// The stobj at this place among the program's.
    Stobj(usize),
    State,
}

pub enum Output {
    Returned(Sort),
    /// It goes back into the parameter at this position.
    Updates(usize),
}

/// What a parameter, a result or a field is known to hold.
#[derive(Clone)]
pub enum Sort {
    Book(Type),
    Float,
}

pub struct Stobj {
    pub name: Symbol,
    /// Its place among the program's.
    pub index: usize,
    /// All but those that hold other stobjs.
    pub fields: Vec<Field>,
}

pub struct Field {
    pub name: Symbol,
    /// Its place among all the stobj's fields.
    pub position: usize,
    /// Its declared type, as text.
    pub declared: String,
    pub kind: FieldKind,
    /// What each of its places holds.
    pub sort: Sort,
    /// Whether it is an array of machine integers, whose type allows every one of them.
    pub is_packed: bool,
    pub is_resizable: bool,
    /// What checks a new value. The fields of an abstract stobj have none.
    pub recognizer: Option<Symbol>,
}

pub struct Constant {
    pub name: Symbol,
    pub doc: String,
    pub value: Value,
}

impl Description {
    /// For a session that has been linked with types.
    pub fn new(session: &Session, program: &Program, renamed: HashMap<Symbol, String>) -> Self {
        let roots = session.roots();
        let is_passed = |stobj| roots.iter().any(|root| root.inputs.contains(&Some(stobj)));
        let layouts = program.layouts().iter().enumerate();
        let passed = layouts.filter(|(_, layout)| is_passed(layout.name));
        let constant = |(name, value): &(Symbol, Value)| Constant {
            name: *name,
            doc: xdoc::plain(session.description(*name)),
            value: value.clone(),
        };
        Self {
            functions: roots.iter().map(|root| function(session, program, root)).collect(),
            stobjs: passed.map(|(index, _)| stobj(session, program, index)).collect(),
            constants: session.interface.constants.iter().flatten().map(constant).collect(),
            types: session.interface.types.clone(),
            renamed,
        }
    }

    /// The name of a function, a field or a constant, in lower case.
    pub fn snake_case(&self, name: Symbol) -> String {
        let starless = name.name().strip_prefix(b"*").and_then(|it| it.strip_suffix(b"*"));
        let usual = || spelling::snake_case(starless.unwrap_or(name.name()));
        self.renamed.get(&name).cloned().unwrap_or_else(usual)
    }

    /// The name of a class.
    pub fn camel_case(&self, name: Symbol, prefix: &str) -> String {
        self.renamed
            .get(&name)
            .cloned()
            .unwrap_or_else(|| spelling::camel_case(name.name(), prefix))
    }

    pub fn stobj_at(&self, index: usize) -> &Stobj {
        self.stobjs.iter().find(|it| it.index == index).expect("each that is passed is described")
    }

    /// The recognizers that tell the cases of a union apart.
    pub fn recognizers_of_cases(&self) -> Vec<Symbol> {
        let mut recognizers = Vec::new();
        for named in &self.types {
            let Structure::Union(cases) = &named.structure else { continue };
            recognizers.extend(cases.iter().filter_map(|(_, case)| self.recognizer(case)));
        }
        recognizers.sort();
        recognizers.dedup();
        recognizers
    }

    pub fn recognizer(&self, of: &Type) -> Option<Symbol> {
        match of {
            Type::Named(place) => Some(self.types[*place].recognizer),
            Type::Refined(_, recognizer) => Some(*recognizer),
            _ => None,
        }
    }
}

/// One line of plain characters.
pub fn plain_text(value: &Value) -> String {
    let plain = |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '?' };
    print_as_code(value, SHOWN_BYTES).iter().map(plain).collect()
}

fn function(session: &Session, program: &Program, root: &Root) -> Function {
    let untyped = FunctionType::default();
    let types = session.interface.signatures.get(&root.name).unwrap_or(&untyped);
    let stated = |types: &[Option<Type>], position: usize| types.get(position).cloned().flatten();
    let mut parameters = Vec::new();
    for (position, (&formal, &input)) in root.formals.iter().zip(&root.inputs).enumerate() {
        let layouts = program.layouts();
        parameters.push((
            formal,
            match input {
                Some(stobj) if stobj == state() => Input::State,
                Some(stobj) => {
                    Input::Stobj(layouts.iter().take_while(|it| it.name != stobj).count())
                }
                None if is_float(&root.guard, formal) => Input::Value(Sort::Float),
                None => {
                    Input::Value(Sort::Book(stated(&types.takes, position).unwrap_or(Type::Any)))
                }
            },
        ));
    }

    let body = program.find(root.function).and_then(|id| program[id].term());
    let floats = body.map(|body| floats_among_results(program, body.as_ref())).unwrap_or_default();
    let is_predicate = root.outputs == [None]
        && body.is_some_and(|body| is_boolean(program, body.as_ref(), &mut vec![root.function]));
    let unstated = if is_predicate { Type::Boolean } else { Type::Any };
    let mut results = Vec::new();
    for (position, &output) in root.outputs.iter().enumerate() {
        results.push(
            match root.inputs.iter().position(|&input| input.is_some() && input == output) {
                Some(parameter) => Output::Updates(parameter),
                None if output.is_some() => Output::Returned(Sort::Book(Type::Any)),
                None if floats.get(position) == Some(&true) => Output::Returned(Sort::Float),
                None => Output::Returned(Sort::Book(
                    stated(&types.gives, position).unwrap_or(unstated.clone()),
                )),
            },
        );
    }

    let mut doc = vec![
        xdoc::plain(session.description(root.name)),
        format!("In ACL2: {}", plain_text(&Value::cons(root.name, &root.formals))),
        format!("Guard: {}", plain_text(&root.guard)),
    ];
    doc.retain(|line| !line.is_empty());
    Function { name: root.name, callee: root.function, doc, parameters, results }
}

/// Whether `guard`, as it would be written, asks that `formal` be a float.
fn is_float(guard: &Value, formal: Symbol) -> bool {
    match guard.car().acl2_name() {
        Some("AND") => guard.cdr().iter().any(|conjunct| is_float(conjunct, formal)),
        Some("DFP") => guard.nth(1).as_symbol() == Some(formal),
        _ => false,
    }
}

/// Whether `term` plainly gives only `t` or `nil`, if the functions in `assumed` do.
fn is_boolean(program: &Program, term: &Value, assumed: &mut Vec<Symbol>) -> bool {
    let parts = match Node::of(term) {
        Node::Variable(_) => return false,
        Node::Constant(value) => return bool::try_from(value).is_ok(),
        Node::Lambda { body, .. } => vec![body],
        Node::Call(name, _) if assumed.contains(&name) => return true,
        Node::Call(name, _) => match program.callee(name) {
            Some(Callee::Builtin(Builtin::If)) => vec![term.nth(2), term.nth(3)],
            _ if SpecialForm::of(term).is_some() => vec![term.nth(3)],
            Some(Callee::Builtin(builtin)) => return builtin.kind() == Kind::Test,
            Some(Callee::Defined(id)) => {
                assumed.push(name);
                let Some(body) = program[id].term() else { return false };
                vec![body.as_ref()]
            }
            None => return false,
        },
    };
    parts.into_iter().all(|part| deep(|| is_boolean(program, part, assumed)))
}

fn stobj(session: &Session, program: &Program, index: usize) -> Stobj {
    let layout = &program.layouts()[index];
    let mut fields = Vec::new();
    let is_abstract = session.is_abstract(layout);
    let declarations = session.declared_fields(layout);
    for (position, (field, declared)) in layout.fields.iter().zip(declarations).enumerate() {
        let declared = Declared(declared);
        let content = declared.content(field);
        // As a value, a child stobj takes a cons for each element, which may not fit in memory.
        if matches!(content, Content::Stobj(_) | Content::KeyedStobj) {
            continue;
        }
        let is_array = matches!(field.kind, FieldKind::Array(_));
        fields.push(Field {
            name: field.name,
            position,
            declared: plain_text(declared.0.nth(1)),
            kind: field.kind,
            sort: sort_of(content),
            is_packed: is_array
                && matches!(content, Content::Integer(it) if it.fill(field.element.stored_as())),
            is_resizable: is_array && !is_abstract && declared.is_resizable(),
            recognizer: declared.recognizer().filter(|_| !is_abstract),
        });
    }
    Stobj { name: layout.name, index, fields }
}

fn sort_of(content: Content) -> Sort {
    Sort::Book(match content {
        Content::Float => return Sort::Float,
        Content::Integer(integers) => match integers.bits.and_then(|bits| bits.try_into().ok()) {
            Some(bits) if integers.is_signed => Type::Signed(bits),
            Some(bits) => Type::Unsigned(bits),
            None => Type::Integer,
        },
        Content::Character(_) => Type::Character,
        Content::Boolean => Type::Boolean,
        Content::Any | Content::Stobj(_) | Content::KeyedStobj => Type::Any,
    })
}
