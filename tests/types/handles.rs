//! Handles and views. The books are `shapes.lisp`, `awkward.lisp`, `alike.lisp` and `examples/acl2/ledger.lisp`.

use acl2::{BigInt, BigUint, Budget, Error, ErrorKind, Handle, Value};

/// The tests that depend on the engine, and on how guards are checked.
macro_rules! ledger_tests {
    ($module:ident, $($options:tt)*) => {
        mod $module {
            use acl2::{Budget, ErrorKind, Handle};

            acl2::include_acl2!(
                "examples/acl2/ledger.lsp",
                typed,
                handles = ["ledger"],
                signatures = {
                    fn step(op: &Op, ledger: &Handle<Ledger>) -> acl2::Handle<Ledger> = "apply-op";
                    fn replay(ops: Handle<Ops>, ledger: Handle<Ledger>) -> Handle<Ledger> = "apply-ops";
                    fn any_step(op: acl2::Value, ledger: &Handle<Ledger>) -> Handle<Ledger> = "apply-op";
                },
                $($options)*
            );

            #[test]
            fn a_step_does_not_walk_the_ledger() {
                let deposit = Op::Deposit { account: 1_u8.into(), amount: 2_u8.into() };
                let ops = Handle::new(vec![deposit.clone(); 20_000]).unwrap();
                let mut ledger = replay(ops, empty_ledger().unwrap()).unwrap();
                let few = Budget::new().steps(200);
                ledger = few.run(|| apply_op(&deposit, &ledger)).unwrap();
                ledger = few.run(|| step(&deposit, &ledger)).unwrap();
                assert_eq!(few.run(|| balance(1, &ledger)).unwrap(), 40_004_u32.into());

                // A new handle is checked, and the same budget is too small for that.
                let data = ledger.get().unwrap();
                assert_eq!(few.run(|| Handle::new(data)).unwrap_err().kind(), ErrorKind::StepLimit);
            }

            #[test]
            fn the_rest_of_the_guard_is_still_checked() {
                let ledger = empty_ledger().unwrap();
                let outcome = any_step("(:deposit 1 -2)".parse().unwrap(), &ledger);
                if stringify!($($options)*).contains("guard_checking") {
                    assert!(outcome.unwrap_err().to_string().starts_with("the guard of APPLY-OP,"));
                } else {
                    // The logic fixes the amount to 0.
                    let fixed = "(((1 0)) ((:deposit 1 0)) 0)".parse().unwrap();
                    assert_eq!(acl2::Value::from(outcome.unwrap()), fixed);
                }
            }
        }
    };
}

ledger_tests!(evaluator, engine = evaluator);
ledger_tests!(native, engine = native);
ledger_tests!(checking, guard_checking = t);

mod shapes {
    acl2::include_acl2!(
        "tests/exports/format-5.lsp",
        typed,
        handles = ["tree", "point-list"],
        signatures = {
            pub fn any_spine(n: u8, tree: acl2::Value) -> acl2::Handle<Tree> = "spine";
            pub fn some_tree(x: acl2::Value) -> Option<acl2::Handle<Tree>> = "identity";
        }
    );

    /// The generated view gives way to this.
    pub struct SpanView;
}

mod awkward {
    acl2::include_acl2!("tests/types/awkward.lsp");
}

mod alike {
    acl2::include_acl2!("tests/types/alike.lsp", typed, handles = ["stack", "queue"]);
}

mod replaced {
    use std::cell::Cell;

    use acl2::{Error, ErrorKind, Value};

    thread_local!(static IS_BROKEN: Cell<bool> = const { Cell::new(false) });

    fn make_entry(account: Value, balance: Value) -> Result<Value, Error> {
        Ok(if IS_BROKEN.get() { 7.into() } else { [account, balance].into() })
    }

    acl2::include_acl2!(
        "examples/acl2/ledger.lsp",
        typed,
        handles = ["ledger"],
        replace = ["entry" => make_entry]
    );

    #[test]
    fn a_theorem_does_not_vouch_for_what_a_replacement_has_made() {
        let deposit = Op::Deposit { account: 1_u8.into(), amount: 2_u8.into() };
        let ledger = empty_ledger().unwrap();
        assert!(apply_op(&deposit, &ledger).is_ok());
        IS_BROKEN.set(true);
        assert_eq!(apply_op(&deposit, &ledger).unwrap_err().kind(), ErrorKind::Conversion);
    }
}

use shapes::{Point, Shape, ShapeView, Span, Tree, TreeView};

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

fn leaf() -> Tree {
    Tree::Leaf { size: BigUint::ZERO }
}

fn point(x: i32) -> Point {
    Point { x: x.into(), y: BigInt::ZERO }
}

fn depth(mut tree: Handle<Tree>) -> Result<usize, Error> {
    let mut depth = 0;
    while let TreeView::Node { left, .. } = tree.view()? {
        tree = left;
        depth += 1;
    }
    Ok(depth)
}

#[test]
fn a_handle_has_no_limit_of_depth() {
    let tree = shapes::spine(100_000, Handle::new(leaf()).unwrap()).unwrap();
    let checked = Handle::<Tree>::try_from(Value::from(&tree)).unwrap();
    assert!(checked == tree && tree.get().is_err());
    assert_eq!(std::thread::spawn(|| depth(checked)).join().unwrap().unwrap(), 100_000);
    let node = |left: Tree, _| Tree::Node { left: left.into(), right: leaf().into() };
    assert_eq!(depth(Handle::new((0..100_000).fold(leaf(), node)).unwrap()).unwrap(), 100_000);
}

#[test]
fn a_view_has_one_level_and_a_list_is_iterated() {
    let polygon = Shape::Polygon { corners: vec![point(1), point(2)], mark: Some(point(3)) };
    let handle = Handle::new(polygon.clone()).unwrap();
    let ShapeView::Polygon { corners, mark: Some(mark) } = handle.view().unwrap() else { panic!() };
    let points: Result<Vec<_>, _> = corners.iter().map(|corner| corner.get()).collect();
    assert_eq!(points.unwrap(), [point(1), point(2)]);
    assert_eq!((mark.view().unwrap().x, handle.get().unwrap()), (3.into(), polygon));
    assert_eq!(shapes::outline(corners, "a", 0).unwrap(), read(r#"(2 "a" 0)"#));

    let scores = Handle::new(vec![("a".to_owned(), Some(point(4)))]).unwrap();
    let (name, place) = scores.iter().next().unwrap().view().unwrap();
    assert_eq!(name.get().unwrap(), "a");
    assert_eq!(place.view().unwrap().unwrap().get().unwrap(), point(4));
    let shapes::SpanView = shapes::SpanView;
}

#[test]
fn the_view_of_a_union_has_the_case_whose_recognizer_accepts_it() {
    use awkward::{Level, LevelView};
    let view = |text| Handle::<Level>::try_from(read(text)).unwrap().view().unwrap();
    assert!(matches!(view("(9)"), LevelView::Low(_)) && matches!(view("(10)"), LevelView::High(_)));
}

#[test]
fn no_way_to_a_handle_passes_what_the_recognizer_refuses() {
    let backwards = Span { from: 2_u8.into(), to: 1_u8.into() };
    assert!(Handle::new(backwards.clone()).unwrap_err().to_string().contains("satisfies SPAN-P"));
    assert!(Handle::new(vec![Some(backwards)]).is_err());
    assert_eq!(
        Handle::<Tree>::try_from(read("(:node (:leaf 1) (:leaf -1))")).unwrap_err().to_string(),
        "at `handle::Node.right::Leaf.size`: expected a natural number, but found -1"
    );
    // The theorem about SPINE has its guard as a hypothesis.
    assert_eq!(shapes::any_spine(0, 7.into()).unwrap_err().kind(), ErrorKind::Conversion);
    assert!(shapes::any_spine(1, leaf().into()).is_ok());
    assert!(shapes::some_tree(7.into()).is_err());
    assert_eq!(shapes::some_tree(Value::NIL).unwrap(), None);
    assert!(Handle::new((leaf(), awkward::Chain::End)).is_err());
}

#[test]
fn a_result_that_shares_its_parts_is_not_walked() {
    let doubled = || shapes::doubled(100, Handle::new(leaf()).unwrap());
    assert_eq!(depth(Budget::new().steps(10_000).run(doubled).unwrap()).unwrap(), 100);
}

#[test]
fn a_case_that_rust_cannot_hold_is_not_taken_for_another() {
    let latin = Handle::<alike::Message>::try_from(Value::string([0xE9])).unwrap();
    assert!(latin.view().unwrap_err().to_string().contains("UTF-8"));
    let batch = |text| Handle::<alike::Batch>::try_from(read(text)).unwrap().view();
    assert_eq!(batch("(1 2 . 3)").unwrap_err().kind(), ErrorKind::Conversion);
    assert!(matches!(batch("(:fault 1)"), Ok(alike::BatchView::Fault(_))));
}

#[test]
fn types_with_the_same_elements_have_handles_of_their_own() {
    let queue = alike::enqueue(1, Handle::new(vec![BigUint::ZERO; 20_000]).unwrap()).unwrap();
    let queue = Budget::new().steps(200).run(|| alike::enqueue(2, queue)).unwrap();
    assert_eq!(queue.iter().count(), 20_002);
}
