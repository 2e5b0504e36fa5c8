//! The module `calls` of native code, which has the functions that its steps call out of line. They
//! are compiled with the program, so that only those that it needs are, and so that the pool's
//! thread-local is as quick to reach as it can be.

use acl2_runtime::internals::{Builtin, Kind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::builtins::builtin_name;

/// The most values that one call conses onto a list, or releases.
pub(super) const MAX_AT_ONCE: usize = 5;

/// The module, with a function for each of `builtins`.
pub(super) fn module(builtins: &[Builtin]) -> TokenStream {
    let builtins = builtins.iter().copied().map(builtin_function);
    let conses = (1..=MAX_AT_ONCE).map(cons_function);
    let releases = (2..=MAX_AT_ONCE).map(release_function);
    quote! {
        mod calls {
            use super::*;

            #[inline(never)]
            pub fn cons_with_hint(car: Ref<'_>, cdr: Ref<'_>, hint: Ref<'_>) -> Owned {
                Owned::cons_with_hint(car, cdr, hint)
            }

            #[inline(never)]
            pub fn split(cons: Owned) -> (Owned, Owned) {
                cons.split()
            }

            #[inline(never)]
            fn release_pointer(owned: Owned) {
                owned.release_alone();
            }

            #[inline]
            pub fn release1(owned: Owned) {
                if !owned.lend().is_immediate() {
                    release_pointer(owned);
                }
            }

            #(#conses)* #(#releases)* #(#builtins)*
        }
    }
}

fn parameters(count: usize) -> Vec<Ident> {
    (0..count).map(|index| format_ident!("x{index}")).collect()
}

/// A function that makes a cons, and conses more values onto that in turn, `count` in all.
fn cons_function(count: usize) -> TokenStream {
    let name = format_ident!("cons{count}");
    let others = parameters(count - 1);
    let blanks: Vec<_> = (1..count).map(|index| format_ident!("blank{index}")).collect();
    let parameters = quote!(car: Owned, cdr: Owned, #(#others: Owned),*);
    let fill = quote! {
        let list = Owned::cons(blank, car, cdr);
        #(let list = Owned::cons(#blanks, #others, list);)*
        list
    };
    // The rare case is a tail call, so that the usual one saves no register.
    quote! {
        #[inline(never)]
        pub fn #name(#parameters) -> Owned {
            #[cold]
            #[inline(never)]
            fn refilling(#parameters) -> Owned {
                let [blank, #(#blanks),*] = blanks();
                #fill
            }
            let Some([blank, #(#blanks),*]) = ready_blanks() else {
                return refilling(car, cdr, #(#others),*);
            };
            #fill
        }
    }
}

fn release_function(count: usize) -> TokenStream {
    let name = format_ident!("release{count}");
    let values = parameters(count);
    quote!(#[inline(never)] pub fn #name(#(#values: Owned),*) { #(release1(#values);)* })
}

/// Whether a built-in's usual case is about as little code as a call.
fn is_short(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(
        builtin,
        Not | Null
            | Consp
            | Atom
            | Endp
            | Listp
            | Symbolp
            | Stringp
            | Characterp
            | Booleanp
            | Integerp
            | Natp
            | Posp
            | Bitp
            | Zp
            | Zerop
            | Plusp
            | Minusp
            | Less
            | Equal
            | Eq
            | Eql
            | NumbersEqual
            | NumbersDiffer
            | Iff
            | Xor
            | Implies
            | IntegerRangep
            | UnsignedBytep
            | SignedBytep
            | Logbitp
            | CharLt
            | CharLe
            | CharGt
            | CharGe
            | CharCode
            | CodeChar
            | Char
            | Ifix
            | Min
            | Max
            | Negate
            | Lognot
            | MultiplyMod
            | Expt
            | BeginUpdate
            | EndUpdate
            | MemoFound
            | Abs
            | Lexorder
            | Eqlablep
            | Evenp
            | Oddp
    )
}

/// The function for a built-in. It takes its operands in the processor's registers, and
/// has the code for failures and budgets that each call would otherwise repeat.
fn builtin_function(builtin: Builtin) -> TokenStream {
    let name = builtin_name(builtin);
    let operands = parameters(builtin.arity());
    let inline = if is_short(builtin) { quote!(#[inline]) } else { quote!(#[inline(never)]) };
    if builtin.kind() == Kind::Test {
        return quote! {
            #inline pub fn #name(#(#operands: Ref<'_>),*) -> bool {
                operations::#name(#(&#operands),*)
            }
        };
    }
    let context = (builtin.kind() == Kind::Effect).then(|| quote!(run.context,));
    let cold = (builtin.kind() == Kind::Failure).then(|| quote!(#[cold]));
    quote! {
        #cold #inline pub fn #name(run: &mut Run<'_, '_>, #(#operands: Ref<'_>),*) -> Option<Owned> {
            let result = operations::#name(#context #(&#operands),*);
            run.within_budget(result)
        }
    }
}
