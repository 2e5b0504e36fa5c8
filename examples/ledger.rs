//! Keeps a ledger in a handle, and applies one operation at a time.

mod bank {
    acl2::include_acl2!("examples/acl2/ledger.lsp", typed, handles = ["ledger"]);
}

use acl2::Handle;
use bank::{Entry, Ledger, LedgerView, Op};

fn main() -> Result<(), acl2::Error> {
    let entries = vec![Entry { account: 0_u8.into(), balance: 100_000_u32.into() }];
    let mut ledger = Handle::new(Ledger { entries, history: Vec::new(), refused: 0_u8.into() })?;
    for step in 0..40_000_u32 {
        let op = Op::Transfer { from: 0_u8.into(), to: (1 + step % 3).into(), amount: 3_u8.into() };
        // However long the history has grown, nothing converts or checks it.
        ledger = bank::apply_op(op, &ledger)?;
    }
    let LedgerView { entries, history, refused } = ledger.view()?;
    println!("{} transfers were made, and {refused} were refused.", history.iter().count());
    for entry in entries {
        let Entry { account, balance } = entry.get()?;
        println!("Account {account} has {balance}.");
    }
    Ok(())
}
