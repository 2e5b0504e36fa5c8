//! Parses a C file that needs no preprocessing, and walks the statements of each of its functions
//! through views, however deeply they are nested. A syntax error is printed as text.
//!
//! The community books are other people's work, so their export is not here. ACL2 8.7 makes it:
//!
//! ```sh
//! cargo acl2 export --system kestrel/c/syntax/parser 'c$::parse-file' \
//!   --type 'c$::trans-unit' --type 'c$::filepath' --type c::dialect -o c.lsp
//! ```

mod c {
    acl2::include_acl2!("c.lsp", typed, handles = ["c$::trans-unit"]);
}

use std::error::Error;
use std::{env, fs};

use acl2::Handle;
use c::{BlockItemView, CompStmt, ExtDeclonView, Stmt, StmtView, TransItemView};

fn statements_of(block: &Handle<CompStmt>) -> Result<Vec<Handle<Stmt>>, acl2::Error> {
    let mut statements = Vec::new();
    for item in block.view()?.items {
        if let BlockItemView::Stmt { stmt, .. } = item.view()? {
            statements.push(stmt);
        }
    }
    Ok(statements)
}

/// The statements that are directly in this one.
fn parts_of(statement: &Handle<Stmt>) -> Result<Vec<Handle<Stmt>>, acl2::Error> {
    Ok(match statement.view()? {
        StmtView::Compound { stmt: block } => statements_of(&block)?,
        StmtView::Ifelse { then, r#else, .. } => vec![then, r#else],
        StmtView::Labeled { stmt: body, .. }
        | StmtView::If { then: body, .. }
        | StmtView::Switch { body, .. }
        | StmtView::While { body, .. }
        | StmtView::Dowhile { body, .. }
        | StmtView::ForExpr { body, .. }
        | StmtView::ForDeclon { body, .. }
        | StmtView::ForAmbig { body, .. } => vec![body],
        _ => Vec::new(),
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let name = env::args().nth(1).ok_or("give the name of a C file")?;
    let dialect = c::Dialect { std: c::Standard::C17, gcc: true, clang: false, cheri: false };
    let path = c::Filepath { string: name.clone() };
    let (error, unit) = c::parse_file(path, fs::read(&name)?, dialect, true)?;
    if !error.is_nil() {
        println!("{}", c::ENVIRONMENT.message(&error).trim());
        return Ok(());
    }
    for item in unit.view()?.items {
        let TransItemView::Declon { declon } = item.view()? else { continue };
        let ExtDeclonView::Fundef { fundef } = declon.view()? else { continue };
        let mut level = statements_of(&fundef.view()?.body)?;
        let mut count = 0;
        let mut depth = 0;
        while !level.is_empty() {
            count += level.len();
            depth += 1;
            level = level.iter().map(parts_of).collect::<Result<Vec<_>, _>>()?.concat();
        }
        println!("A function has {count} statements, nested {depth} deep.");
    }
    Ok(())
}
