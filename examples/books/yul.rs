//! Parses Yul with Kestrel's parser, builds on the result in Rust, and runs it in the formal
//! semantics.
//!
//! The community books are other people's work, so their export is not here. This makes it:
//!
//! ```sh
//! cargo acl2 export --system kestrel/yul/language/top yul::parse-yul yul::exec-statement-list \
//!   yul::add-funs yul::statements-to-fundefs --type yul::block-result \
//!   --type yul::soutcome-result --type yul::funenv-result -o yul.lsp
//! ```

mod yul {
    acl2::include_acl2!("yul.lsp", typed);
}

use acl2::{BigUint, Error};
use yul::{BlockResult, Cstate, Expression, Funcall, FunenvResult, Identifier, Literal, Path};
use yul::{SoutcomeResult, Statement};

fn list(names: &[Identifier]) -> String {
    names.iter().map(|name| name.get.as_str()).collect::<Vec<_>>().join(", ")
}

/// Says what a text declares, and gives its statements.
fn parse(text: &str) -> Result<Vec<Statement>, Error> {
    let BlockResult::Ok(block) = yul::parse_yul(text)? else {
        println!("not Yul");
        return Ok(Vec::new());
    };
    for statement in &block.statements {
        match statement {
            Statement::Fundef { get: it } => {
                println!("function {}({}) -> {}", it.name.get, list(&it.inputs), list(&it.outputs))
            }
            Statement::VariableMulti { names, .. } => println!("let {}", list(names)),
            _ => {}
        }
    }
    Ok(block.statements)
}

fn main() -> Result<(), Error> {
    let mut program = parse("{ function pair(a) -> x, y { x := a y := 1 } let first, second }")?;
    parse("{ let }")?;

    // first, second := pair(7)
    let name = |text: &str| Identifier { get: text.into() };
    let number = |n: u8| Expression::Literal { get: Literal::DecNumber { get: n.into() } };
    program.push(Statement::AssignMulti {
        targets: vec![Path { get: vec![name("first")] }, Path { get: vec![name("second")] }],
        value: Funcall { name: name("pair"), args: vec![number(7)] },
    });

    let definitions = yul::statements_to_fundefs(&program)?;
    let FunenvResult::Ok(functions) = yul::add_funs(definitions, [])? else {
        return Err(Error::custom("a function is defined twice"));
    };
    let start = Cstate { local: Default::default() };
    let limit = BigUint::from(1000_u32);
    match yul::exec_statement_list(&program, start, functions, limit)? {
        SoutcomeResult::Ok(outcome) => {
            for (name, value) in outcome.cstate.local.iter() {
                println!("{} = {}", name.get, value.get);
            }
        }
        SoutcomeResult::Err(error) => println!("it went wrong: {error:?}"),
    }
    Ok(())
}
