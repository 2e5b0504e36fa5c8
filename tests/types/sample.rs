//! What needs no ACL2, on the sample of format 5. The expected values are in `shapes.lisp`.

use std::collections::HashSet;

use acl2::{BigInt, BigUint, Budget, ErrorKind, Value};

mod typed {
    acl2::include_acl2!("tests/exports/format-5.lsp", typed);
}

mod chosen {
    acl2::include_acl2!(
        "tests/exports/format-5.lsp",
        engine = native,
        functions = ["width"],
        types = ["shape" as Figure { ":dot" as Spot, "at" as centre }, "span"],
        constants = ["*max-depth*" as limit],
        signatures = {
            pub fn moved(shape: &Figure, by: i8) -> (Figure, bool) = "move";
            pub fn same(corners: PointList) -> Vec<Option<Point>> = "identity";
            pub fn checked_width(span: Span) -> u8 = "width";
        }
    );
}

mod forests {
    acl2::include_acl2!(
        "tests/exports/format-5.lsp",
        functions = [],
        signatures = {
            pub fn both(first: Tree, others: Vec<Tree>) -> acl2::Value = "cons";
            pub fn trees(list: acl2::Value) -> Vec<Tree> = "identity";
        }
    );
}

mod source {
    acl2::acl2!(
        typed,
        constants = ["*primes*"],
        "(defconst *primes* (list 2 (+ 1 2) 5))
         (defun bytes-p (x)
           (if (atom x) (null x) (and (unsigned-byte-p 8 (car x)) (bytes-p (cdr x)))))
         (defun even-p (x) (and (natp x) (evenp x)))
         (defun-inline sizes (bytes n name)
           (declare (xargs :guard (and (bytes-p bytes) (even-p n) (or (null name) (stringp name)))))
           (list (len bytes) n name))"
    );
}

use typed::{Point, Shape, Span, Tree};

fn point(x: i32, y: i32) -> Point {
    Point { x: x.into(), y: y.into() }
}

fn read(text: &str) -> Value {
    text.parse().unwrap()
}

fn leaf() -> Tree {
    Tree::Leaf { size: BigUint::ZERO }
}

#[test]
fn each_case_converts_both_ways() {
    let polygon = Shape::Polygon { corners: vec![point(1, 2), point(3, 4)], mark: None };
    for (shape, text) in [
        (Shape::Nothing, "(:nothing)"),
        (Shape::Dot { at: point(-1, 2) }, "(:dot (:point -1 2))"),
        (polygon, "(:polygon ((:point 1 2) (:point 3 4)))"),
    ] {
        assert_eq!(Value::from(&shape), read(text));
        assert_eq!(HashSet::from([Shape::try_from(read(text)).unwrap()]), HashSet::from([shape]));
    }
}

#[test]
fn functions_take_and_give_what_their_guards_and_returns_name() {
    let moved = typed::r#move(Shape::Dot { at: point(1, 2) }, BigInt::from(5)).unwrap();
    assert_eq!(moved, (Shape::Dot { at: point(6, 2) }, true));
    let outline: Value = typed::outline([point(0, 0)], "one", 7).unwrap();
    assert_eq!(outline, read(r#"(1 "one" 7)"#));
    let sizes = |n: u8| source::sizes([1, 2], BigUint::from(n), Some("a".to_owned()));
    assert_eq!(sizes(4).unwrap(), read(r#"(2 4 "a")"#));
    assert!(sizes(3).unwrap_err().to_string().contains("satisfies EVEN-P"));
}

#[test]
fn a_number_of_any_size_takes_each_of_rusts_integers() {
    fn borrowing(n: impl std::borrow::Borrow<BigUint>) -> Result<Value, acl2::Error> {
        source::sizes([1], n, None)
    }
    let two = BigUint::from(2_u8);
    for sizes in [
        source::sizes([1], 2, None),
        source::sizes([1], 2_u8, None),
        source::sizes([1], 2_i128, None),
        source::sizes([1], [2_usize].first().unwrap(), None),
        source::sizes([1], &two, None),
        borrowing(Box::new(two.clone())),
    ] {
        assert_eq!(sizes.unwrap(), read("(1 2 nil)"));
    }
    assert_eq!(
        typed::spine(-1, leaf()).unwrap_err().to_string(),
        "at `n`: expected a natural number, but found -1"
    );
    assert!(source::sizes([1], u128::MAX, None).unwrap_err().to_string().contains("EVEN-P"));
}

#[test]
fn types_are_chosen_and_renamed_and_work_in_signatures() {
    use chosen::{Figure, Point, Span};
    let at = |x: i8| Point { x: x.into(), y: 0.into() };
    let moved = chosen::moved(&Figure::Spot { centre: at(1) }, 2).unwrap();
    assert_eq!(moved, (Figure::Spot { centre: at(3) }, true));
    assert_eq!(chosen::same(vec![at(1)]).unwrap(), [Some(at(1))]);
    let span = |from: u8| Span { from: from.into(), to: 5_u8.into() };
    assert_eq!(chosen::width(span(2)).unwrap(), 3.into());
    assert!(chosen::checked_width(span(9)).unwrap_err().to_string().contains("satisfies SPAN-P"));
}

#[test]
fn an_error_has_the_path_to_the_wrong_field() {
    let error = |text| Shape::try_from(read(text)).unwrap_err();
    assert_eq!(
        error("(:polygon ((:point 1 2) (:point 3 a)))").to_string(),
        "at `Shape::Polygon.corners[1].y`: expected an integer, but found A"
    );
    assert_eq!(
        error("(:dot (:point 1 2 3))").to_string(),
        "at `Shape::Dot.at`: expected a value that satisfies POINT-P, but found (:POINT 1 2 3)"
    );
    for text in ["nil", "7", "(:square)", "(:nothing 1)", "(:polygon ((:point 1 2) . 3))"] {
        assert_eq!(error(text).kind(), ErrorKind::Conversion, "{text}");
    }
    assert!(Span::try_from(read("(1 2)")).is_ok() && Span::try_from(read("(2 1)")).is_err());
}

#[test]
fn a_long_list_converts() {
    let shape =
        Shape::Polygon { corners: (0..1_000_000).map(|x| point(x, 0)).collect(), mark: None };
    assert!(Shape::try_from(Value::from(&shape)).unwrap() == shape);
}

#[test]
fn depth_never_overflows_the_stack() {
    let spine = |depth: u32| typed::spine(BigUint::from(depth), leaf());
    let deepest = spine(999).unwrap();
    assert!(format!("{deepest:?}").len() > 1000 && deepest.clone() <= deepest);
    assert!(HashSet::from([deepest.clone()]).contains(&deepest));
    for depth in [1000, 1_000_000] {
        let error = spine(depth).unwrap_err().to_string();
        assert!(
            error.ends_with("nested more than 1000 levels deep") && error.len() < 400,
            "{error}"
        );
    }
    let built = || {
        (0..1_000_000)
            .fold(leaf(), |left, _| Tree::Node { left: left.into(), right: leaf().into() })
    };
    let value = Value::from(built());
    let lefts = std::iter::successors(Some(&value), |tree| tree.iter().nth(1));
    assert_eq!(lefts.count(), 1_000_002);
    assert_eq!(typed::spine(BigUint::ZERO, built()).unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn an_error_in_one_argument_does_not_leave_another_to_overflow() {
    use forests::Tree;
    let leaf = || Tree::try_from(Value::from(leaf())).unwrap();
    let deep = || {
        (0..200_000).fold(leaf(), |left, _| Tree::Node { left: left.into(), right: leaf().into() })
    };
    assert_eq!(
        forests::both(deep(), vec![deep(), deep()]).unwrap_err().kind(),
        ErrorKind::Conversion
    );
}

#[test]
fn shared_structure_cannot_become_a_vast_tree() {
    let vast = Budget::new().memory(1 << 20).run(|| typed::doubled(BigUint::from(100_u8), leaf()));
    assert_eq!(vast.unwrap_err().kind(), ErrorKind::MemoryLimit);
    let tree = Value::from(typed::doubled(BigUint::from(10_u8), leaf()).unwrap());
    let list = Value::list(vec![tree; 1000]);
    let forest = Budget::new().memory(1 << 20).run(|| forests::trees(list.clone()));
    assert_eq!(forest.unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn constants_are_functions() {
    assert_eq!(Point::try_from(typed::origin()).unwrap(), point(0, 0));
    assert_eq!([typed::max_depth(), chosen::limit()], [12.into(), 12.into()]);
    assert_eq!(source::primes(), [2, 3, 5].into());
}

#[test]
fn a_form_uses_the_functions_and_constants() {
    for (form, answer) in [
        (
            "(mv-let (shape was) (move (list :dot *origin*) (* 2 *max-depth*)) \
             (and was (cadr shape)))",
            "(:point 24 0)",
        ),
        ("(let* ((x 7) (x (- x 9))) (let ((x 1) (y x)) `(,x ,y ,@(list (/ y 4)))))", "(1 -2 -1/2)"),
        ("(cond ((> 1 2) (undefined)) ((or nil (third '(a b c)))) (t 1))", "c"),
        (
            "(list* (logand) (logxor 5 1 2) (1- 0) (<= 2 2) (append '(1) '(2) 3))",
            "(-1 6 -1 t 1 2 . 3)",
        ),
    ] {
        assert_eq!(typed::ENVIRONMENT.eval(form).unwrap(), read(answer), "{form}");
    }
    assert_eq!(source::ENVIRONMENT.eval("(sizes *primes* 0 nil)").unwrap(), read("(3 0 nil)"));
    for (form, kind) in [
        ("(undefined 1)", ErrorKind::UnknownFunction),
        ("(move 1)", ErrorKind::Arity),
        ("*missing*", ErrorKind::IllFormed),
        ("(let ((t 1)) t)", ErrorKind::IllFormed),
        ("(if 1 2)", ErrorKind::IllFormed),
        ("1 2", ErrorKind::Syntax),
    ] {
        assert_eq!(typed::ENVIRONMENT.eval(form).unwrap_err().kind(), kind, "{form}");
    }
}

#[test]
fn types_and_values_go_through_serde() {
    let shape = Shape::Polygon { corners: vec![point(1, -2)], mark: Some(point(0, 0)) };
    assert_eq!(acl2::from_value::<Shape>(&acl2::to_value(&shape).unwrap()).unwrap(), shape);
    let text = Value::from(r#"(own::a |O W|::b "::" car)"#);
    let value: Value = acl2::from_value(&text).unwrap();
    assert_eq!(value.to_string(), r#"(OWN::A |O W|::B "::" CAR)"#);
    assert_eq!(acl2::from_value::<Value>(&acl2::to_value(&value).unwrap()).unwrap(), value);
}
