//! Every instruction: its fields, what the verifier checks of it, and what it does.
//!
//! A row is
//!
//! ```text
//! Name { fields }
//!     check { statements }
//!     run { statements }
//! ```
//!
//! - `code.rs` makes the enum [`Instruction`](super::code::Instruction) of the names and fields.
//! - `verify.rs` runs `check`, in which `v` is its `Verifier`.
//! - `run.rs` runs `run`, in its `unsafe` loop, with the macros that it defines. So `check` must
//!   account for each register that `run` reads, writes or gives up, and for where it goes next.
//!
//! In `retain` and `release`, bit `n` says that operand `n` gains or loses a reference. `constant`
//! is a constant operand, which is first stored in the register `spare`. A jump or a branch has its
//! offsets in `then`. A call has its callee's first instruction in `entry`, and the size of the
//! callee's frame in `size`.

/// Hands the table to the macro `$expand`.
#[rustfmt::skip]
macro_rules! with_instructions { ($expand:ident) => { $expand! {
    v, frame, context;

    Plain {
        Load { to: Register, constant: StackWord }
            check { v.load(to, constant)? }
            run { frame.set(to, constant) }
        Move { to: Register, from: Register }
            check { v.frame.transfer(to, from)? }
            run { frame.set(to, frame.get(from)) }
        /// Like `Move`, but `to` only borrows the value: `from` keeps its reference, if it has one.
        Lend { to: Register, from: Register }
            check { v.frame.lend(to, from)? }
            run { frame.set(to, frame.get(from)) }
        ThreeLoads { to: [Register; 3], constants: [StackWord; 3] }
            check {
                for (to, constant) in to.into_iter().zip(constants) {
                    v.load(to, constant)?;
                }
            }
            run {
                for (&to, &constant) in to.iter().zip(constants) {
                    frame.set(to, constant);
                }
            }
        TwoMoves { moves: [Copying; 2] }
            check { v.copy_in_turn(&moves)? }
            run { frame.copy_in_turn(moves) }
        ThreeMoves { moves: [Copying; 3] }
            check { v.copy_in_turn(&moves)? }
            run { frame.copy_in_turn(moves) }
        Copy { to: Register, from: Register }
            check { v.frame.compute(to, &[from], 0)? }
            run { frame.put(to, frame.look(from).clone()) }
        Drop { first: Register }
            check { v.frame.give(&[first], 0)? }
            run { drop(frame.take(first)) }
        DropTwo { first: Register, second: Register }
            check { v.frame.give(&[first, second], 0)? }
            run { drop((frame.take(first), frame.take(second))) }

        Car { to: Register, from: Register }
            check { v.frame.view(to, from)? }
            run { frame.set(to, StackWord::borrowing(frame.look(from).car())) }
        Cdr { to: Register, from: Register }
            check { v.frame.view(to, from)? }
            run { frame.set(to, StackWord::borrowing(frame.look(from).cdr())) }
        TwoParts { parts: [Part; 2] }
            check {
                for part in parts {
                    v.frame.view(part.to, part.from)?;
                }
            }
            run {
                for &Part { to, from, is_cdr } in parts {
                    frame.set(to, StackWord::borrowing(frame.look(from).part(is_cdr)));
                }
            }
        TakeCar { release: u8, to: Register, from: Register }
            check { v.frame.compute(to, &[from], release)? }
            run { take_part(frame, to, from, release, Obj::car) }
        TakeCdr { release: u8, to: Register, from: Register }
            check { v.frame.compute(to, &[from], release)? }
            run { take_part(frame, to, from, release, Obj::cdr) }
        Cons { retain: u8, to: Register, from: [Register; 2], spare: Register, constant: StackWord }
            check {
                v.load(spare, constant)?;
                v.frame.give(&from, retain)?;
                v.frame.set(to, RegisterState::Owned)?
            }
            run {
                frame.set(spare, constant);
                frame.retain(retain, from);
                frame.put(to, Obj::cons(frame.take(from[0]), frame.take(from[1])))
            }

        Add { release: u8, to: Register, from: [Register; 2] }
            check { v.attempt(to, &from, release)? }
            run { arithmetic!(add, to, release, *from, frame.get(from[1])) }
        AddConstant { release: u8, to: Register, from: Register, constant: StackWord }
            check {
                v.constant(constant)?;
                v.attempt(to, &[from], release)?
            }
            run { arithmetic!(add, to, release, [from; 2], constant) }
        Subtract { release: u8, to: Register, from: [Register; 2] }
            check { v.attempt(to, &from, release)? }
            run { arithmetic!(subtract, to, release, *from, frame.get(from[1])) }
        Multiply {
            release: u8, to: Register, from: [Register; 2], spare: Register, constant: StackWord
        }
            check {
                v.load(spare, constant)?;
                v.attempt(to, &from, release)?
            }
            run {
                frame.set(spare, constant);
                arithmetic!(multiply, to, release, *from, frame.get(from[1]))
            }
        /// `(logand (ash from (- places)) mask)`.
        Bits { release: u8, places: u8, to: Register, from: Register, mask: u32 }
            check { v.frame.compute(to, &[from], release)? }
            run {
                let field = bit_field(frame.look(from), places, mask);
                if frame.look(from).as_fixnum().is_none() {
                    frame.release(release, &[from]);
                }
                frame.put(to, Obj::from_fixnum_word(i64::from(field) << 1))
            }
        /// `constant` is `-places`.
        ShiftRight { release: u8, places: u8, to: Register, from: Register, constant: StackWord }
            check {
                v.constant(constant)?;
                v.attempt(to, &[from], release)?
            }
            run {
                let result = match frame.look(from).as_fixnum() {
                    Some(n) => Obj::from_fixnum_word(n.wrapping_shr(places.into()) << 1),
                    None => attempt!(compute(shift_owned, frame, release, [from; 2], constant)),
                };
                frame.put(to, result)
            }
        /// `nfix` if `least` is 0, and `ifix` if it is `i64::MIN`.
        Fix { release: u8, to: Register, from: Register, least: i64 }
            check { v.frame.compute(to, &[from], release)? }
            run {
                match frame.look(from).as_fixnum() {
                    Some(n) if n >= least => frame.set(to, frame.get(from)),
                    _ => take_part(frame, to, from, release, |x| fixed(x, least)),
                }
            }

        Builtin {
            release: u8, to: Register, builtin: Builtin, from: [Register; MAX_ARITY],
            spare: Register, constant: StackWord
        }
            check {
                v.load(spare, constant)?;
                v.attempt(to, &from, release)?;
                v.goes_on = builtin.kind() != Kind::Failure
            }
            run {
                frame.set(spare, constant);
                let result = attempt!(builtin.implementation()(context, frame.arguments(from)));
                attempt!(budget::check());
                frame.release(release, from);
                frame.put(to, result)
            }
        // These are `Builtin` for some that are common and cheap, and so are not called through
        // the table.
        Logand { fields: Direct }
            check { v.direct(fields)? }
            run { on_fixnums!(fields, bits::and_fixnums, Logand) }
        Logior { fields: Direct }
            check { v.direct(fields)? }
            run { on_fixnums!(fields, bits::or_fixnums, Logior) }
        Logxor { fields: Direct }
            check { v.direct(fields)? }
            run { on_fixnums!(fields, bits::xor_fixnums, Logxor) }
        Ash { fields: Direct }
            check { v.direct(fields)? }
            run { on_fixnums!(fields, bits::shift_fixnums, Ash) }
        Floor { fields: Direct }
            check { v.direct(fields)? }
            run { on_fixnums!(fields, division::floor_fixnums, Floor) }
        Mod { fields: Direct }
            check { v.direct(fields)? }
            run { on_fixnums!(fields, division::modulo_fixnums, Mod) }
        Not { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, test Not([0])) }
        Equal { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, test Equal([0][1])) }
        Less { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, test Less([0][1])) }
        ConsWithHint { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, ConsWithHint([0][1][2])) }
        Length { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, StobjLength(context, [0][1])) }
        Element { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, StobjElement(context, [0][1][2])) }
        SetElement { fields: Direct }
            check { v.direct(fields)? }
            run { direct!(fields, StobjSetElement(context, [0][1][2][3])) }
        // These know their field. Where `direct` declines, they call the general built-in.
        Field { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjGet, direct::get) }
        SetField { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjSet, direct::set, 1) }
        Byte { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjElement, direct::element::<u8>, 1) }
        Word { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjElement, direct::element::<u32>, 1) }
        Slot { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjElement, direct::element::<direct::Slot>, 1) }
        SetByte { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjSetElement, direct::set_element::<u8>, 1, 2) }
        SetWord { access: Access }
            check { v.access(access)? }
            run { access!(access, context, StobjSetElement, direct::set_element::<u32>, 1, 2) }
        SetSlot { access: Access }
            check { v.access(access)? }
            run {
                access!(access, context, StobjSetElement, direct::set_element::<direct::Slot>, 1, 2)
            }
        /// Begins or ends a `:protect`ed update.
        Protect { begins: bool, to: Register }
            check { v.frame.set(to, RegisterState::Owned)? }
            run {
                let count = if begins { operations::BeginUpdate } else { operations::EndUpdate };
                frame.put(to, count(context).unwrap_or_default())
            }
        /// Marks the argument of a recognizer, unless its answer is `nil`.
        Remember { from: Register, answer: Register, recognizer: Recognizer }
            check { v.frame.read(&[from, answer])? }
            run {
                if !frame.look(answer).is_nil() {
                    remember(frame.look(from), recognizer)
                }
            }
        /// A built-in that cannot fail, for the branch that follows. It leaves `t` or `nil` in
        /// `spare`.
        Test { builtin: Builtin, from: [Register; MAX_ARITY], spare: Register, constant: StackWord }
            check {
                require(builtin.kind() == Kind::Test, "tests with what may fail")?;
                v.load(spare, constant)?;
                v.frame.compute(spare, &from, 0)?
            }
            run {
                frame.set(spare, constant);
                let result = builtin.implementation()(context, frame.arguments(from));
                frame.put(spare, result.unwrap_or_default())
            }

        // The registers of these hold bare `f64`s, apart from the objects that they convert or
        // index.
        LoadFloat { to: Register, constant: f64 }
            check { v.frame.set(to, RegisterState::Float)? }
            run { frame.put_float(to, constant) }
        BoxFloat { to: Register, from: Register }
            check {
                v.frame.read_floats(&[from])?;
                v.frame.set(to, RegisterState::Owned)?
            }
            run { frame.put(to, Obj::from(frame.float(from))) }
        UnboxFloat { to: Register, from: Register }
            check {
                v.frame.read(&[from])?;
                v.frame.set(to, RegisterState::Float)?
            }
            run { frame.put_float(to, float::exactly(frame.look(from)).unwrap_or_default()) }
        ToFloat { to: Register, from: Register }
            check { v.attempt_float(to, &[from], &[])? }
            run { frame.put_float(to, attempt!(floats::to_float(frame.look(from)))) }
        FloatAdd { to: Register, from: [Register; 2] }
            check { v.attempt_float(to, &[], &from)? }
            run {
                let sum = doubles::DfAdd(frame.float(from[0]), frame.float(from[1]));
                frame.put_float(to, attempt!(sum))
            }
        FloatMultiply { to: Register, from: [Register; 2] }
            check { v.attempt_float(to, &[], &from)? }
            run {
                let product = doubles::DfMultiply(frame.float(from[0]), frame.float(from[1]));
                frame.put_float(to, attempt!(product))
            }
        /// Any of the `doubles`. One with a single operand has it twice.
        FloatOperation { to: Register, builtin: Builtin, from: [Register; 2] }
            check { v.attempt_float(to, &[], &from)? }
            run {
                let operands = [frame.float(from[0]), frame.float(from[1])];
                frame.put_float(to, attempt!(doubles::call(builtin, operands)))
            }
        FloatElement { to: Register, stobj: Register, index: Register, field: usize }
            check { v.attempt_float(to, &[stobj, index], &[])? }
            run {
                let element = direct::float(frame.look(stobj), field, frame.look(index));
                frame.put_float(to, attempt!(element))
            }
        SetFloatElement {
            to: Register, stobj: Register, index: Register, new: Register, field: usize
        }
            check {
                v.frame.read_floats(&[new])?;
                v.attempt(to, &[stobj, index], 0)?
            }
            run {
                let new = frame.float(new);
                let nil = direct::set_float(frame.look(stobj), field, frame.look(index), new);
                frame.put(to, attempt!(nil))
            }

        Return { retain: u8, from: Register, spare: Register, constant: StackWord }
            check {
                v.load(spare, constant)?;
                v.return_one(&[from], retain)?
            }
            run {
                frame.set(spare, constant);
                frame.retain(retain, &[from]);
                leave!(frame.get(from))
            }
        /// Returns `t` if the value has the mark, and otherwise goes on.
        ReturnIfMarked { from: Register, mark: Mark }
            check {
                v.frame.read(&[from])?;
                require(v.result_count() == 1, "returns too few results")?
            }
            run {
                if frame.look(from).has_mark(mark) {
                    leave!(StackWord::owning(Obj::T))
                }
            }
        /// A `Cons` and a `Return` of it.
        ReturnCons { retain: u8, from: [Register; 2], spare: Register, constant: StackWord }
            check {
                v.load(spare, constant)?;
                v.return_one(&from, retain)?
            }
            run {
                frame.set(spare, constant);
                frame.retain(retain, from);
                leave!(StackWord::owning(Obj::cons(frame.take(from[0]), frame.take(from[1]))))
            }
        ReturnFour { retain: u8, from: [Register; WIDE], spare: Register, constant: StackWord }
            check {
                v.load(spare, constant)?;
                v.return_several(&from[..4], retain)?
            }
            run {
                frame.set(spare, constant);
                frame.pass::<4>(retain, from, frame);
                leave!()
            }
        ReturnWide { retain: u8, from: [Register; WIDE] }
            check { v.return_several(&from, retain)? }
            run {
                frame.pass::<WIDE>(retain, from, frame);
                leave!()
            }
        /// Goes on in the routine that a gate leads to, with the arguments as they are.
        Forward { gate: GateAddress }
            check { v.forward(gate)? }
            run { forward!(&*gate) }
        /// Back to Rust.
        Finish {}
            check { require(false, "belongs only outside a routine")? }
            run { finish!() }
    }

    Branches {
        Jump { then: [Offset; 1] }
            check { v.branch(&[], &then)? }
            run { jump!(then[0]) }
        IfNil { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(frame.look(from).is_nil(), then) }
        IfCons { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(frame.look(from).is_cons(), then) }
        /// As `IfCons`, and for a cons loads two parts of it: each the cdr if its flag is set, else
        /// the car.
        IfConsLoad { from: Register, parts: [(Register, bool); 2], then: [Offset; 2] }
            check {
                let [yes, no] = then;
                v.branch(&[from], &[no])?;
                let part = v.frame.part_of(from)?;
                for (to, _) in parts {
                    v.frame.set(to, part.clone())?;
                }
                v.branch(&[], &[yes])?
            }
            run {
                let cons = frame.look(from).as_cons();
                let words = cons.map(|(car, cdr)| [car, cdr].map(StackWord::borrowing));
                if let Some([car, cdr]) = words {
                    for (to, is_cdr) in *parts {
                        frame.set(to, if is_cdr { cdr } else { car });
                    }
                }
                branch!(words.is_some(), then)
            }
        IfInteger { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(number::is_integer(frame.look(from)), then) }
        IfSymbol { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(operations::Symbolp(frame.look(from)), then) }
        IfString { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(operations::Stringp(frame.look(from)), then) }
        IfBit { from: [Register; 2], then: [Offset; 2] }
            check { v.branch(&from, &then)? }
            run { branch!(operations::Logbitp(frame.look(from[0]), frame.look(from[1])), then) }
        /// Whether `Bits` would give `expected`.
        IfBits { places: u8, from: Register, mask: u32, expected: u32, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(bit_field(frame.look(from), places, mask) == expected, then) }
        IfNatural { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(number::is_natural(frame.look(from)), then) }
        IfPositive { from: Register, then: [Offset; 2] }
            check { v.branch(&[from], &then)? }
            run { branch!(number::is_positive_integer(frame.look(from)), then) }
        IfEqual { from: [Register; 2], then: [Offset; 2] }
            check { v.branch(&from, &then)? }
            run { branch!(frame.look(from[0]) == frame.look(from[1]), then) }
        IfImmediate { from: Register, then: [Offset; 2], constant: StackWord }
            check {
                v.constant(constant)?;
                v.branch(&[from], &then)?
            }
            run { branch!(frame.look(from).bits() == constant.as_obj().bits(), then) }
        IfLess { from: [Register; 2], then: [Offset; 2] }
            check { v.branch(&from, &then)? }
            run { branch!(number::less(frame.look(from[0]), frame.look(from[1])), then) }
        IfBelow { from: Register, then: [Offset; 2], constant: StackWord }
            check {
                v.constant(constant)?;
                v.branch(&[from], &then)?
            }
            run { branch!(number::less(frame.look(from), constant.as_obj()), then) }
        IfAbove { from: Register, then: [Offset; 2], constant: StackWord }
            check {
                v.constant(constant)?;
                v.branch(&[from], &then)?
            }
            run { branch!(number::less(constant.as_obj(), frame.look(from)), then) }
        IfLexorder { from: [Register; 2], then: [Offset; 2] }
            check { v.branch(&from, &then)? }
            run { branch!(frame.look(from[0]) <= frame.look(from[1]), then) }
        IfFloatEqual { from: [Register; 2], then: [Offset; 2] }
            check {
                v.frame.read_floats(&from)?;
                v.branch(&[], &then)?
            }
            run { branch!(frame.float(from[0]) == frame.float(from[1]), then) }
        IfFloatLess { from: [Register; 2], then: [Offset; 2] }
            check {
                v.frame.read_floats(&from)?;
                v.branch(&[], &then)?
            }
            run { branch!(frame.float(from[0]) < frame.float(from[1]), then) }
    }

    // These copy 2, 4 or 8 operands even if the callee takes fewer, because copying a fixed number
    // needs no loop or branch. The callee's frame starts at `base`, and its return writes `to`.
    Calls {
        CallTwo {
            retain: u8, to: Register, base: Register, size: Register, from: [Register; WIDE],
            entry: Address
        }
            check { v.call(&from[..2], retain, to, base)? }
            run { call!(2, retain, from, base, entry, size) }
        CallFour {
            retain: u8, to: Register, base: Register, size: Register, from: [Register; WIDE],
            entry: Address
        }
            check { v.call(&from[..4], retain, to, base)? }
            run { call!(4, retain, from, base, entry, size) }
        CallWide {
            retain: u8, to: Register, base: Register, size: Register, from: [Register; WIDE],
            entry: Address
        }
            check { v.call(&from, retain, to, base)? }
            run { call!(WIDE, retain, from, base, entry, size) }
        TailTwo { retain: u8, size: Register, from: [Register; WIDE], entry: Address }
            check { v.tail_call(&from[..2], retain)? }
            run { tail_call!(2, retain, from, entry, size) }
        TailFour { retain: u8, size: Register, from: [Register; WIDE], entry: Address }
            check { v.tail_call(&from[..4], retain)? }
            run { tail_call!(4, retain, from, entry, size) }
        TailWide { retain: u8, size: Register, from: [Register; WIDE], entry: Address }
            check { v.tail_call(&from, retain)? }
            run { tail_call!(WIDE, retain, from, entry, size) }
    }
} } }

pub(super) use with_instructions;
