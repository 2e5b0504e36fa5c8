(:acl2-export 2 :acl2-version "8.7")
(:source "tables" :functions ("counted" "own"))

(:package "ACL2"
  (common-lisp::&allow-other-keys common-lisp::*print-miser-width* common-lisp::&aux
   common-lisp::*print-pprint-dispatch* common-lisp::&body common-lisp::*print-pretty*
   common-lisp::&environment common-lisp::*print-radix* common-lisp::&key
   common-lisp::*print-readably* common-lisp::&optional common-lisp::*print-right-margin*
   common-lisp::&rest common-lisp::*query-io* common-lisp::&whole common-lisp::*random-state*
   common-lisp::* common-lisp::*read-base* common-lisp::** common-lisp::*read-default-float-format*
   common-lisp::*** common-lisp::*read-eval* common-lisp::*break-on-signals*
   common-lisp::*read-suppress* common-lisp::*compile-file-pathname* common-lisp::*readtable*
   common-lisp::*compile-file-truename* common-lisp::*standard-input* common-lisp::*compile-print*
   common-lisp::*standard-output* common-lisp::*compile-verbose* common-lisp::*terminal-io*
   common-lisp::*debug-io* common-lisp::*trace-output* common-lisp::*debugger-hook* common-lisp::+
   common-lisp::*default-pathname-defaults* common-lisp::++ common-lisp::*error-output*
   common-lisp::+++ common-lisp::*features* common-lisp::- common-lisp::*gensym-counter*
   common-lisp::/ common-lisp::*load-pathname* common-lisp::// common-lisp::*load-print*
   common-lisp::/// common-lisp::*load-truename* common-lisp::/= common-lisp::*load-verbose*
   common-lisp::1+ common-lisp::*macroexpand-hook* common-lisp::1- common-lisp::*modules*
   common-lisp::< common-lisp::*package* common-lisp::<= common-lisp::*print-array* common-lisp::=
   common-lisp::*print-base* common-lisp::> common-lisp::*print-case* common-lisp::>=
   common-lisp::*print-circle* common-lisp::abort common-lisp::*print-escape* common-lisp::abs
   common-lisp::*print-gensym* common-lisp::acons common-lisp::*print-length* common-lisp::acos
   common-lisp::*print-level* common-lisp::acosh common-lisp::*print-lines* common-lisp::add-method
   common-lisp::adjoin common-lisp::atom common-lisp::boundp common-lisp::adjust-array
   common-lisp::base-char common-lisp::break common-lisp::adjustable-array-p
   common-lisp::base-string common-lisp::broadcast-stream common-lisp::allocate-instance
   common-lisp::bignum common-lisp::broadcast-stream-streams common-lisp::alpha-char-p
   common-lisp::bit common-lisp::built-in-class common-lisp::alphanumericp common-lisp::bit-and
   common-lisp::butlast common-lisp::and common-lisp::bit-andc1 common-lisp::byte
   common-lisp::append common-lisp::bit-andc2 common-lisp::byte-position common-lisp::apply
   common-lisp::bit-eqv common-lisp::byte-size common-lisp::apropos common-lisp::bit-ior
   common-lisp::caaaar common-lisp::apropos-list common-lisp::bit-nand common-lisp::caaadr
   common-lisp::aref common-lisp::bit-nor common-lisp::caaar common-lisp::arithmetic-error
   common-lisp::bit-not common-lisp::caadar common-lisp::arithmetic-error-operands
   common-lisp::bit-orc1 common-lisp::caaddr common-lisp::arithmetic-error-operation
   common-lisp::bit-orc2 common-lisp::caadr common-lisp::array common-lisp::bit-vector
   common-lisp::caar common-lisp::array-dimension common-lisp::bit-vector-p common-lisp::cadaar
   common-lisp::array-dimension-limit common-lisp::bit-xor common-lisp::cadadr
   common-lisp::array-dimensions common-lisp::block common-lisp::cadar
   common-lisp::array-displacement common-lisp::boole common-lisp::caddar
   common-lisp::array-element-type common-lisp::boole-1 common-lisp::cadddr
   common-lisp::array-has-fill-pointer-p common-lisp::boole-2 common-lisp::caddr
   common-lisp::array-in-bounds-p common-lisp::boole-and common-lisp::cadr common-lisp::array-rank
   common-lisp::boole-andc1 common-lisp::call-arguments-limit common-lisp::array-rank-limit
   common-lisp::boole-andc2 common-lisp::call-method common-lisp::array-row-major-index
   common-lisp::boole-c1 common-lisp::call-next-method common-lisp::array-total-size
   common-lisp::boole-c2 common-lisp::car common-lisp::array-total-size-limit common-lisp::boole-clr
   common-lisp::case common-lisp::arrayp common-lisp::boole-eqv common-lisp::catch common-lisp::ash
   common-lisp::boole-ior common-lisp::ccase common-lisp::asin common-lisp::boole-nand
   common-lisp::cdaaar common-lisp::asinh common-lisp::boole-nor common-lisp::cdaadr
   common-lisp::assert common-lisp::boole-orc1 common-lisp::cdaar common-lisp::assoc
   common-lisp::boole-orc2 common-lisp::cdadar common-lisp::assoc-if common-lisp::boole-set
   common-lisp::cdaddr common-lisp::assoc-if-not common-lisp::boole-xor common-lisp::cdadr
   common-lisp::atan common-lisp::boolean common-lisp::cdar common-lisp::atanh
   common-lisp::both-case-p common-lisp::cddaar common-lisp::cddadr common-lisp::clear-input
   common-lisp::copy-tree common-lisp::cddar common-lisp::clear-output common-lisp::cos
   common-lisp::cdddar common-lisp::close common-lisp::cosh common-lisp::cddddr common-lisp::clrhash
   common-lisp::count common-lisp::cdddr common-lisp::code-char common-lisp::count-if
   common-lisp::cddr common-lisp::coerce common-lisp::count-if-not common-lisp::cdr
   common-lisp::compilation-speed common-lisp::ctypecase common-lisp::ceiling common-lisp::compile
   common-lisp::debug common-lisp::cell-error common-lisp::compile-file common-lisp::decf
   common-lisp::cell-error-name common-lisp::compile-file-pathname common-lisp::declaim
   common-lisp::cerror common-lisp::compiled-function common-lisp::declaration
   common-lisp::change-class common-lisp::compiled-function-p common-lisp::declare common-lisp::char
   common-lisp::compiler-macro common-lisp::decode-float common-lisp::char-code
   common-lisp::compiler-macro-function common-lisp::decode-universal-time
   common-lisp::char-code-limit common-lisp::complement common-lisp::defclass
   common-lisp::char-downcase common-lisp::complex common-lisp::defconstant common-lisp::char-equal
   common-lisp::complexp common-lisp::defgeneric common-lisp::char-greaterp
   common-lisp::compute-applicable-methods common-lisp::define-compiler-macro common-lisp::char-int
   common-lisp::compute-restarts common-lisp::define-condition common-lisp::char-lessp
   common-lisp::concatenate common-lisp::define-method-combination common-lisp::char-name
   common-lisp::concatenated-stream common-lisp::define-modify-macro common-lisp::char-not-equal
   common-lisp::concatenated-stream-streams common-lisp::define-setf-expander
   common-lisp::char-not-greaterp common-lisp::cond common-lisp::define-symbol-macro
   common-lisp::char-not-lessp common-lisp::condition common-lisp::defmacro common-lisp::char-upcase
   common-lisp::conjugate common-lisp::defmethod common-lisp::char/= common-lisp::cons
   common-lisp::defpackage common-lisp::char< common-lisp::consp common-lisp::defparameter
   common-lisp::char<= common-lisp::constantly common-lisp::defsetf common-lisp::char=
   common-lisp::constantp common-lisp::defstruct common-lisp::char> common-lisp::continue
   common-lisp::deftype common-lisp::char>= common-lisp::control-error common-lisp::defun
   common-lisp::character common-lisp::copy-alist common-lisp::defvar common-lisp::characterp
   common-lisp::copy-list common-lisp::delete common-lisp::check-type
   common-lisp::copy-pprint-dispatch common-lisp::delete-duplicates common-lisp::cis
   common-lisp::copy-readtable common-lisp::delete-file common-lisp::class common-lisp::copy-seq
   common-lisp::delete-if common-lisp::class-name common-lisp::copy-structure
   common-lisp::delete-if-not common-lisp::class-of common-lisp::copy-symbol
   common-lisp::delete-package common-lisp::denominator common-lisp::eq common-lisp::deposit-field
   common-lisp::eql common-lisp::describe common-lisp::equal common-lisp::describe-object
   common-lisp::equalp common-lisp::destructuring-bind common-lisp::error common-lisp::digit-char
   common-lisp::etypecase common-lisp::digit-char-p common-lisp::eval common-lisp::directory
   common-lisp::eval-when common-lisp::directory-namestring common-lisp::evenp
   common-lisp::disassemble common-lisp::every common-lisp::division-by-zero common-lisp::exp
   common-lisp::do common-lisp::export common-lisp::do* common-lisp::expt
   common-lisp::do-all-symbols common-lisp::extended-char common-lisp::do-external-symbols
   common-lisp::fboundp common-lisp::do-symbols common-lisp::fceiling common-lisp::documentation
   common-lisp::fdefinition common-lisp::dolist common-lisp::ffloor common-lisp::dotimes
   common-lisp::fifth common-lisp::double-float common-lisp::file-author
   common-lisp::double-float-epsilon common-lisp::file-error
   common-lisp::double-float-negative-epsilon common-lisp::file-error-pathname common-lisp::dpb
   common-lisp::file-length common-lisp::dribble common-lisp::file-namestring
   common-lisp::dynamic-extent common-lisp::file-position common-lisp::ecase
   common-lisp::file-stream common-lisp::echo-stream common-lisp::file-string-length
   common-lisp::echo-stream-input-stream common-lisp::file-write-date
   common-lisp::echo-stream-output-stream common-lisp::fill common-lisp::ed
   common-lisp::fill-pointer common-lisp::eighth common-lisp::find common-lisp::elt
   common-lisp::find-all-symbols common-lisp::encode-universal-time common-lisp::find-class
   common-lisp::end-of-file common-lisp::find-if common-lisp::endp common-lisp::find-if-not
   common-lisp::enough-namestring common-lisp::find-method common-lisp::ensure-directories-exist
   common-lisp::find-package common-lisp::ensure-generic-function common-lisp::find-restart
   common-lisp::find-symbol common-lisp::get-internal-run-time common-lisp::finish-output
   common-lisp::get-macro-character common-lisp::first common-lisp::get-output-stream-string
   common-lisp::fixnum common-lisp::get-properties common-lisp::flet common-lisp::get-setf-expansion
   common-lisp::float common-lisp::get-universal-time common-lisp::float-digits common-lisp::getf
   common-lisp::float-precision common-lisp::gethash common-lisp::float-radix common-lisp::go
   common-lisp::float-sign common-lisp::graphic-char-p common-lisp::floating-point-inexact
   common-lisp::handler-bind common-lisp::floating-point-invalid-operation common-lisp::handler-case
   common-lisp::floating-point-overflow common-lisp::hash-table
   common-lisp::floating-point-underflow common-lisp::hash-table-count common-lisp::floatp
   common-lisp::hash-table-p common-lisp::floor common-lisp::hash-table-rehash-size
   common-lisp::fmakunbound common-lisp::hash-table-rehash-threshold common-lisp::force-output
   common-lisp::hash-table-size common-lisp::format common-lisp::hash-table-test
   common-lisp::formatter common-lisp::host-namestring common-lisp::fourth common-lisp::identity
   common-lisp::fresh-line common-lisp::if common-lisp::fround common-lisp::ignorable
   common-lisp::ftruncate common-lisp::ignore common-lisp::ftype common-lisp::ignore-errors
   common-lisp::funcall common-lisp::imagpart common-lisp::function common-lisp::import
   common-lisp::function-keywords common-lisp::in-package common-lisp::function-lambda-expression
   common-lisp::incf common-lisp::functionp common-lisp::initialize-instance common-lisp::gcd
   common-lisp::inline common-lisp::generic-function common-lisp::input-stream-p common-lisp::gensym
   common-lisp::inspect common-lisp::gentemp common-lisp::integer common-lisp::get
   common-lisp::integer-decode-float common-lisp::get-decoded-time common-lisp::integer-length
   common-lisp::get-dispatch-macro-character common-lisp::integerp
   common-lisp::get-internal-real-time common-lisp::interactive-stream-p common-lisp::intern
   common-lisp::lisp-implementation-type common-lisp::internal-time-units-per-second
   common-lisp::lisp-implementation-version common-lisp::intersection common-lisp::list
   common-lisp::invalid-method-error common-lisp::list* common-lisp::invoke-debugger
   common-lisp::list-all-packages common-lisp::invoke-restart common-lisp::list-length
   common-lisp::invoke-restart-interactively common-lisp::listen common-lisp::isqrt
   common-lisp::listp common-lisp::keyword common-lisp::load common-lisp::keywordp
   common-lisp::load-logical-pathname-translations common-lisp::labels common-lisp::load-time-value
   common-lisp::lambda common-lisp::locally common-lisp::lambda-list-keywords common-lisp::log
   common-lisp::lambda-parameters-limit common-lisp::logand common-lisp::last common-lisp::logandc1
   common-lisp::lcm common-lisp::logandc2 common-lisp::ldb common-lisp::logbitp
   common-lisp::ldb-test common-lisp::logcount common-lisp::ldiff common-lisp::logeqv
   common-lisp::least-negative-double-float common-lisp::logical-pathname
   common-lisp::least-negative-long-float common-lisp::logical-pathname-translations
   common-lisp::least-negative-normalized-double-float common-lisp::logior
   common-lisp::least-negative-normalized-long-float common-lisp::lognand
   common-lisp::least-negative-normalized-short-float common-lisp::lognor
   common-lisp::least-negative-normalized-single-float common-lisp::lognot
   common-lisp::least-negative-short-float common-lisp::logorc1
   common-lisp::least-negative-single-float common-lisp::logorc2
   common-lisp::least-positive-double-float common-lisp::logtest
   common-lisp::least-positive-long-float common-lisp::logxor
   common-lisp::least-positive-normalized-double-float common-lisp::long-float
   common-lisp::least-positive-normalized-long-float common-lisp::long-float-epsilon
   common-lisp::least-positive-normalized-short-float common-lisp::long-float-negative-epsilon
   common-lisp::least-positive-normalized-single-float common-lisp::long-site-name
   common-lisp::least-positive-short-float common-lisp::loop
   common-lisp::least-positive-single-float common-lisp::loop-finish common-lisp::length
   common-lisp::lower-case-p common-lisp::let common-lisp::machine-instance common-lisp::let*
   common-lisp::machine-type common-lisp::machine-version common-lisp::mask-field
   common-lisp::macro-function common-lisp::max common-lisp::macroexpand common-lisp::member
   common-lisp::macroexpand-1 common-lisp::member-if common-lisp::macrolet
   common-lisp::member-if-not common-lisp::make-array common-lisp::merge
   common-lisp::make-broadcast-stream common-lisp::merge-pathnames
   common-lisp::make-concatenated-stream common-lisp::method common-lisp::make-condition
   common-lisp::method-combination common-lisp::make-dispatch-macro-character
   common-lisp::method-combination-error common-lisp::make-echo-stream
   common-lisp::method-qualifiers common-lisp::make-hash-table common-lisp::min
   common-lisp::make-instance common-lisp::minusp common-lisp::make-instances-obsolete
   common-lisp::mismatch common-lisp::make-list common-lisp::mod common-lisp::make-load-form
   common-lisp::most-negative-double-float common-lisp::make-load-form-saving-slots
   common-lisp::most-negative-fixnum common-lisp::make-method common-lisp::most-negative-long-float
   common-lisp::make-package common-lisp::most-negative-short-float common-lisp::make-pathname
   common-lisp::most-negative-single-float common-lisp::make-random-state
   common-lisp::most-positive-double-float common-lisp::make-sequence
   common-lisp::most-positive-fixnum common-lisp::make-string common-lisp::most-positive-long-float
   common-lisp::make-string-input-stream common-lisp::most-positive-short-float
   common-lisp::make-string-output-stream common-lisp::most-positive-single-float
   common-lisp::make-symbol common-lisp::muffle-warning common-lisp::make-synonym-stream
   common-lisp::multiple-value-bind common-lisp::make-two-way-stream
   common-lisp::multiple-value-call common-lisp::makunbound common-lisp::multiple-value-list
   common-lisp::map common-lisp::multiple-value-prog1 common-lisp::map-into
   common-lisp::multiple-value-setq common-lisp::mapc common-lisp::multiple-values-limit
   common-lisp::mapcan common-lisp::name-char common-lisp::mapcar common-lisp::namestring
   common-lisp::mapcon common-lisp::nbutlast common-lisp::maphash common-lisp::nconc
   common-lisp::mapl common-lisp::next-method-p common-lisp::maplist common-lisp::nil
   common-lisp::nintersection common-lisp::package-error common-lisp::ninth
   common-lisp::package-error-package common-lisp::no-applicable-method common-lisp::package-name
   common-lisp::no-next-method common-lisp::package-nicknames common-lisp::not
   common-lisp::package-shadowing-symbols common-lisp::notany common-lisp::package-use-list
   common-lisp::notevery common-lisp::package-used-by-list common-lisp::notinline
   common-lisp::packagep common-lisp::nreconc common-lisp::pairlis common-lisp::nreverse
   common-lisp::parse-error common-lisp::nset-difference common-lisp::parse-integer
   common-lisp::nset-exclusive-or common-lisp::parse-namestring common-lisp::nstring-capitalize
   common-lisp::pathname common-lisp::nstring-downcase common-lisp::pathname-device
   common-lisp::nstring-upcase common-lisp::pathname-directory common-lisp::nsublis
   common-lisp::pathname-host common-lisp::nsubst common-lisp::pathname-match-p
   common-lisp::nsubst-if common-lisp::pathname-name common-lisp::nsubst-if-not
   common-lisp::pathname-type common-lisp::nsubstitute common-lisp::pathname-version
   common-lisp::nsubstitute-if common-lisp::pathnamep common-lisp::nsubstitute-if-not
   common-lisp::peek-char common-lisp::nth common-lisp::phase common-lisp::nth-value common-lisp::pi
   common-lisp::nthcdr common-lisp::plusp common-lisp::null common-lisp::pop common-lisp::number
   common-lisp::position common-lisp::numberp common-lisp::position-if common-lisp::numerator
   common-lisp::position-if-not common-lisp::nunion common-lisp::pprint common-lisp::oddp
   common-lisp::pprint-dispatch common-lisp::open common-lisp::pprint-exit-if-list-exhausted
   common-lisp::open-stream-p common-lisp::pprint-fill common-lisp::optimize
   common-lisp::pprint-indent common-lisp::or common-lisp::pprint-linear common-lisp::otherwise
   common-lisp::pprint-logical-block common-lisp::output-stream-p common-lisp::pprint-newline
   common-lisp::package common-lisp::pprint-pop common-lisp::pprint-tab common-lisp::read-char
   common-lisp::pprint-tabular common-lisp::read-char-no-hang common-lisp::prin1
   common-lisp::read-delimited-list common-lisp::prin1-to-string common-lisp::read-from-string
   common-lisp::princ common-lisp::read-line common-lisp::princ-to-string
   common-lisp::read-preserving-whitespace common-lisp::print common-lisp::read-sequence
   common-lisp::print-not-readable common-lisp::reader-error common-lisp::print-not-readable-object
   common-lisp::readtable common-lisp::print-object common-lisp::readtable-case
   common-lisp::print-unreadable-object common-lisp::readtablep common-lisp::probe-file
   common-lisp::real common-lisp::proclaim common-lisp::realp common-lisp::prog
   common-lisp::realpart common-lisp::prog* common-lisp::reduce common-lisp::prog1
   common-lisp::reinitialize-instance common-lisp::prog2 common-lisp::rem common-lisp::progn
   common-lisp::remf common-lisp::program-error common-lisp::remhash common-lisp::progv
   common-lisp::remove common-lisp::provide common-lisp::remove-duplicates common-lisp::psetf
   common-lisp::remove-if common-lisp::psetq common-lisp::remove-if-not common-lisp::push
   common-lisp::remove-method common-lisp::pushnew common-lisp::remprop common-lisp::quote
   common-lisp::rename-file common-lisp::random common-lisp::rename-package
   common-lisp::random-state common-lisp::replace common-lisp::random-state-p common-lisp::require
   common-lisp::rassoc common-lisp::rest common-lisp::rassoc-if common-lisp::restart
   common-lisp::rassoc-if-not common-lisp::restart-bind common-lisp::ratio common-lisp::restart-case
   common-lisp::rational common-lisp::restart-name common-lisp::rationalize common-lisp::return
   common-lisp::rationalp common-lisp::return-from common-lisp::read common-lisp::revappend
   common-lisp::read-byte common-lisp::reverse common-lisp::room common-lisp::simple-bit-vector
   common-lisp::rotatef common-lisp::simple-bit-vector-p common-lisp::round
   common-lisp::simple-condition common-lisp::row-major-aref
   common-lisp::simple-condition-format-arguments common-lisp::rplaca
   common-lisp::simple-condition-format-control common-lisp::rplacd common-lisp::simple-error
   common-lisp::safety common-lisp::simple-string common-lisp::satisfies
   common-lisp::simple-string-p common-lisp::sbit common-lisp::simple-type-error
   common-lisp::scale-float common-lisp::simple-vector common-lisp::schar
   common-lisp::simple-vector-p common-lisp::search common-lisp::simple-warning common-lisp::second
   common-lisp::sin common-lisp::sequence common-lisp::single-float common-lisp::serious-condition
   common-lisp::single-float-epsilon common-lisp::set common-lisp::single-float-negative-epsilon
   common-lisp::set-difference common-lisp::sinh common-lisp::set-dispatch-macro-character
   common-lisp::sixth common-lisp::set-exclusive-or common-lisp::sleep
   common-lisp::set-macro-character common-lisp::slot-boundp common-lisp::set-pprint-dispatch
   common-lisp::slot-exists-p common-lisp::set-syntax-from-char common-lisp::slot-makunbound
   common-lisp::setf common-lisp::slot-missing common-lisp::setq common-lisp::slot-unbound
   common-lisp::seventh common-lisp::slot-value common-lisp::shadow common-lisp::software-type
   common-lisp::shadowing-import common-lisp::software-version common-lisp::shared-initialize
   common-lisp::some common-lisp::shiftf common-lisp::sort common-lisp::short-float
   common-lisp::space common-lisp::short-float-epsilon common-lisp::special
   common-lisp::short-float-negative-epsilon common-lisp::special-operator-p
   common-lisp::short-site-name common-lisp::speed common-lisp::signal common-lisp::sqrt
   common-lisp::signed-byte common-lisp::stable-sort common-lisp::signum common-lisp::standard
   common-lisp::simple-array common-lisp::standard-char common-lisp::simple-base-string
   common-lisp::standard-char-p common-lisp::standard-class common-lisp::sublis
   common-lisp::standard-generic-function common-lisp::subseq common-lisp::standard-method
   common-lisp::subsetp common-lisp::standard-object common-lisp::subst common-lisp::step
   common-lisp::subst-if common-lisp::storage-condition common-lisp::subst-if-not
   common-lisp::store-value common-lisp::substitute common-lisp::stream common-lisp::substitute-if
   common-lisp::stream-element-type common-lisp::substitute-if-not common-lisp::stream-error
   common-lisp::subtypep common-lisp::stream-error-stream common-lisp::svref
   common-lisp::stream-external-format common-lisp::sxhash common-lisp::streamp common-lisp::symbol
   common-lisp::string common-lisp::symbol-function common-lisp::string-capitalize
   common-lisp::symbol-macrolet common-lisp::string-downcase common-lisp::symbol-name
   common-lisp::string-equal common-lisp::symbol-package common-lisp::string-greaterp
   common-lisp::symbol-plist common-lisp::string-left-trim common-lisp::symbol-value
   common-lisp::string-lessp common-lisp::symbolp common-lisp::string-not-equal
   common-lisp::synonym-stream common-lisp::string-not-greaterp common-lisp::synonym-stream-symbol
   common-lisp::string-not-lessp common-lisp::t common-lisp::string-right-trim common-lisp::tagbody
   common-lisp::string-stream common-lisp::tailp common-lisp::string-trim common-lisp::tan
   common-lisp::string-upcase common-lisp::tanh common-lisp::string/= common-lisp::tenth
   common-lisp::string< common-lisp::terpri common-lisp::string<= common-lisp::the
   common-lisp::string= common-lisp::third common-lisp::string> common-lisp::throw
   common-lisp::string>= common-lisp::time common-lisp::stringp common-lisp::trace
   common-lisp::structure common-lisp::translate-logical-pathname common-lisp::structure-class
   common-lisp::translate-pathname common-lisp::structure-object common-lisp::tree-equal
   common-lisp::style-warning common-lisp::truename common-lisp::truncate common-lisp::values-list
   common-lisp::two-way-stream common-lisp::variable common-lisp::two-way-stream-input-stream
   common-lisp::vector common-lisp::two-way-stream-output-stream common-lisp::vector-pop
   common-lisp::type common-lisp::vector-push common-lisp::type-error
   common-lisp::vector-push-extend common-lisp::type-error-datum common-lisp::vectorp
   common-lisp::type-error-expected-type common-lisp::warn common-lisp::type-of common-lisp::warning
   common-lisp::typecase common-lisp::when common-lisp::typep common-lisp::wild-pathname-p
   common-lisp::unbound-slot common-lisp::with-accessors common-lisp::unbound-slot-instance
   common-lisp::with-compilation-unit common-lisp::unbound-variable
   common-lisp::with-condition-restarts common-lisp::undefined-function
   common-lisp::with-hash-table-iterator common-lisp::unexport common-lisp::with-input-from-string
   common-lisp::unintern common-lisp::with-open-file common-lisp::union
   common-lisp::with-open-stream common-lisp::unless common-lisp::with-output-to-string
   common-lisp::unread-char common-lisp::with-package-iterator common-lisp::unsigned-byte
   common-lisp::with-simple-restart common-lisp::untrace common-lisp::with-slots
   common-lisp::unuse-package common-lisp::with-standard-io-syntax common-lisp::unwind-protect
   common-lisp::write common-lisp::update-instance-for-different-class common-lisp::write-byte
   common-lisp::update-instance-for-redefined-class common-lisp::write-char
   common-lisp::upgraded-array-element-type common-lisp::write-line
   common-lisp::upgraded-complex-part-type common-lisp::write-sequence common-lisp::upper-case-p
   common-lisp::write-string common-lisp::use-package common-lisp::write-to-string
   common-lisp::use-value common-lisp::y-or-n-p common-lisp::user-homedir-pathname
   common-lisp::yes-or-no-p common-lisp::values common-lisp::zerop))

(:package "ACL2-USER"
  (& &allow-other-keys &aux &body &environment &key &optional &rest &whole * ** *** *acl2-exports*
   *break-on-signals* *common-lisp-specials-and-constants*
   *common-lisp-symbols-from-main-lisp-package* *compile-file-pathname* *compile-file-truename*
   *compile-print* *compile-verbose* *debug-io* *debugger-hook* *default-pathname-defaults* *df-pi*
   *error-output* *features* *gensym-counter* *load-pathname* *load-print* *load-truename*
   *load-verbose* *macroexpand-hook* *main-lisp-package-name* *modules* *package* *print-array*
   *print-base* *print-case* *print-circle* *print-escape* *print-gensym* *print-length*
   *print-level* *print-lines* *print-miser-width* *print-pprint-dispatch* *print-pretty*
   *print-radix* *print-readably* *print-right-margin* *query-io* *random-state* *read-base*
   *read-default-float-format* *read-eval* *read-suppress* *readtable* *standard-chars*
   *standard-ci* *standard-co* *standard-input* *standard-oi* *standard-output* *terminal-io*
   *trace-output* + ++ +++ - / // /// /= 1+ 1- < <-on-others <= = > >= ?-fn @ a! abort abort!
   abort-soft abs access accumulated-persistence accumulated-persistence-oops acl2-count
   acl2-input-channel-package acl2-number-listp acl2-numberp acl2-oracle acl2-output-channel-package
   acl2-package acl2-unwind-protect acons acos acosh active-or-non-runep active-runep add-binop
   add-custom-keyword-hint add-default-hints add-default-hints! add-global-stobj
   add-include-book-dir add-include-book-dir! add-invisible-fns add-ld-keyword-alias
   add-ld-keyword-alias! add-macro-alias add-macro-fn add-match-free-override add-method
   add-nth-alias add-override-hints add-override-hints! add-pair add-pair-preserves-all-boundp
   add-suffix add-suffix-to-fn add-timers add-to-set add-to-set-eq add-to-set-eql add-to-set-equal
   adjoin adjust-array adjust-ld-history adjustable-array-p alistp alistp-forward-to-true-listp
   all-attachments all-boundp all-boundp-preserves-assoc all-vars all-vars1 all-vars1-lst
   allocate-fixnum-range allocate-instance alpha-char-p alpha-char-p-forward-to-characterp
   alphanumericp alphorder always$ always$+ and and-macro append append$ append$+ apply apply$
   apply$-guard apply$-lambda apply$-lambda-guard apply$-userfn apropos apropos-list aref aref1
   aref2 args arithmetic-error arithmetic-error-operands arithmetic-error-operation arities-okp
   arity array array-dimension array-dimension-limit array-dimensions array-displacement
   array-element-type array-has-fill-pointer-p array-in-bounds-p array-rank array-rank-limit
   array-row-major-index array-total-size array-total-size-limit array1p array1p-cons
   array1p-forward array1p-linear array2p array2p-cons array2p-forward array2p-linear arrayp aset1
   aset1-trusted aset2 ash asin asinh assert assert$ assert* assert-event assign assoc
   assoc-add-pair assoc-eq assoc-eq-equal assoc-eq-equal-alistp assoc-equal assoc-if assoc-if-not
   assoc-keyword assoc-string-equal assoc2 associativity-of-* associativity-of-+ assume atan atanh
   atom atom-listp atom-listp-forward-to-true-listp attach-stobj backchain-limit badge badge-userfn
   base-char base-string bignum binary-* binary-+ binary-append binary-df* binary-df+ binary-df-log
   binary-df/ bind-free bit bit-and bit-andc1 bit-andc2 bit-eqv bit-ior bit-nand bit-nor bit-not
   bit-orc1 bit-orc2 bit-vector bit-vector-p bit-xor bitp block boole boole$ boole-1 boole-2
   boole-and boole-andc1 boole-andc2 boole-c1 boole-c2 boole-clr boole-eqv boole-ior boole-nand
   boole-nor boole-orc1 boole-orc2 boole-set boole-xor boolean boolean-listp boolean-listp-cons
   boolean-listp-forward boolean-listp-forward-to-symbol-listp booleanp booleanp-characterp
   booleanp-compound-recognizer both-case-p bounded-integer-alistp
   bounded-integer-alistp-forward-to-eqlable-alistp bounded-integer-alistp2 boundp boundp-global
   boundp-global1 break break$ break-on-error broadcast-stream broadcast-stream-streams brr
   brr-evisc-tuple brr-near-missp brr@ build-state1 built-in-class butlast byte byte-position
   byte-size caaaar caaadr caaar caadar caaddr caadr caar cadaar cadadr cadar caddar cadddr caddr
   cadr call-arguments-limit call-method call-next-method canonical-pathname car car-cdr-elim
   car-cons case case-list case-list-check case-match case-split case-split-limitations case-test
   catch cbd ccase cdaaar cdaadr cdaar cdadar cdaddr cdadr cdar cddaar cddadr cddar cdddar cddddr
   cdddr cddr cdr cdr-cons cdrn ceiling cell-error cell-error-name cerror certify-book certify-book!
   change change-class char char-code char-code-code-char-is-identity char-code-limit
   char-code-linear char-downcase char-equal char-greaterp char-int char-lessp char-name
   char-not-equal char-not-greaterp char-not-lessp char-upcase char/= char< char<= char= char>
   char>= character character-alistp character-listp character-listp-append character-listp-coerce
   character-listp-forward-to-eqlable-listp character-listp-remove-duplicates-eql
   character-listp-revappend character-listp-string-downcase-1 character-listp-string-upcase1-1
   characterp characterp-char-downcase characterp-char-upcase characterp-nth characterp-page
   characterp-return characterp-rubout characterp-tab check-invariant-risk check-type
   check-vars-not-free checkpoint-forced-goals checkpoint-summary-limit cis class class-name
   class-of clause clear-input clear-memoize-statistics clear-memoize-table clear-memoize-tables
   clear-output close close-input-channel close-output-channel close-trace-file closure clrhash
   code-char code-char-char-code-is-identity code-char-type coerce coerce-inverse-1 coerce-inverse-2
   coerce-object-to-state coerce-state-to-object collect$ collect$+ comment community-books
   commutativity-of-* commutativity-of-+ comp compare-objects compilation-speed compile compile-file
   compile-file-pathname compiled-function compiled-function-p compiler-macro
   compiler-macro-function complement completion-of-* completion-of-+ completion-of-<
   completion-of-car completion-of-cdr completion-of-char-code completion-of-code-char
   completion-of-coerce completion-of-complex completion-of-denominator completion-of-imagpart
   completion-of-intern-in-package-of-symbol completion-of-numerator completion-of-realpart
   completion-of-symbol-name completion-of-symbol-package-name completion-of-unary-/
   completion-of-unary-minus complex complex-0 complex-definition complex-equal complex-implies1
   complex-rationalp complex/complex-rationalp complexp compress1 compress11 compress2 compress21
   compress211 compute-applicable-methods compute-restarts concatenate concatenated-stream
   concatenated-stream-streams cond cond-clausesp cond-macro condition conjugate cons cons-equal
   cons-subtrees cons-with-hint consp consp-assoc-equal constantly constantp constraint-info
   constraint-tracking continue control-error copy-alist copy-list copy-pprint-dispatch
   copy-readtable copy-seq copy-structure copy-symbol copy-tree corollary cos cosh count count-if
   count-if-not count-keys cpu-core-count ctx ctxp ctypecase current-package current-theory cw cw!
   cw!+ cw+ cw-gstack cw-gstack-for-subterm cw-gstack-for-subterm* cw-gstack-for-term
   cw-gstack-for-term* cw-print-base-radix cw-print-base-radix! d< debug decf declaim declaration
   declare decode-float decode-universal-time defabbrev defabsstobj defabsstobj-missing-events
   defattach defattach-system default default-*-1 default-*-2 default-+-1 default-+-2 default-<-1
   default-<-2 default-backchain-limit default-car default-cdr default-char-code default-coerce-1
   default-coerce-2 default-coerce-3 default-compile-fns default-complex-1 default-complex-2
   default-defun-mode default-defun-mode-from-state default-denominator default-hints
   default-imagpart default-measure-function default-numerator default-print-prompt default-realpart
   default-ruler-extenders default-state-vars default-symbol-name default-symbol-package-name
   default-total-parallelism-work-limit default-unary-/ default-unary-minus
   default-verify-guards-eagerness default-well-founded-relation defaxiom defbadge defchoose
   defclass defcong defconst defconstant defequiv defevaluator defexec defgeneric
   define-compiler-macro define-condition define-method-combination define-modify-macro
   define-pc-atomic-macro define-pc-help define-pc-macro define-pc-meta define-setf-expander
   define-symbol-macro define-trusted-clause-processor deflabel deflock defmacro defmacro-last
   defmacro-untouchable defmethod defn defnd defpackage defparameter defpkg defproxy defrec
   defrefinement defsetf defstobj defstruct defstub deftheory deftheory-static defthm defthm-std
   defthmd defthy defttag deftype defun defun$ defun-df defun-inline defun-notinline defun-nx
   defun-sk defun-std defund defund-inline defund-notinline defund-nx defuns defuns-std defvar
   defwarrant delete delete-assoc delete-assoc-eq delete-assoc-equal delete-duplicates delete-file
   delete-file$ delete-if delete-if-not delete-include-book-dir delete-include-book-dir!
   delete-package denominator deposit-field describe describe-object destructuring-bind df* df+ df-
   df-abs df-abs-fn df-acos df-acos-fn df-acosh df-acosh-fn df-asin df-asin-fn df-asinh df-asinh-fn
   df-atan df-atan-fn df-atanh df-atanh-fn df-cos df-cos-fn df-cosh df-cosh-fn df-exp df-exp-fn
   df-expt df-expt-fn df-log df-minus-1 df-pi df-rationalize df-round df-sin df-sin-fn df-sinh
   df-sinh-fn df-sqrt df-sqrt-fn df-string df-tan df-tan-fn df-tanh df-tanh-fn df/ df/=-fn df0 df1
   df< df<-fn df<= df= df=-fn df> df>= dfp digit-char digit-char-p digit-to-char dimensions
   directory directory-namestring disable disable-forcing disable-immediate-force-modep disable-ubt
   disabledp disassemble disassemble$ distributivity division-by-zero dmr-start dmr-stop do do$ do*
   do-all-symbols do-external-symbols do-symbols doc doc! docs documentation dolist
   doppelganger-apply$-userfn doppelganger-badge-userfn dotimes double-float double-float-epsilon
   double-float-negative-epsilon double-rewrite doublet-listp dpb dribble dumb-occur dumb-occur-var
   duplicates dynamic-extent e/d e0-ord-< e0-ordinalp ec-call ecase echo-stream
   echo-stream-input-stream echo-stream-output-stream ed eighth eliminate-destructors
   eliminate-irrelevance elt enable enable-forcing enable-immediate-force-modep encapsulate
   encode-universal-time end-of-file endp enough-namestring ensure-directories-exist
   ensure-generic-function eq eql eqlable-alistp eqlable-alistp-forward-to-alistp eqlable-listp
   eqlable-listp-forward-to-atom-listp eqlablep eqlablep-recog equal equal-char-code equalp er
   er-cmp er-hard er-hard? er-let* er-let*-cmp er-progn er-progn-cmp er-progn-fn er-progn-fn@par
   er-progn@par er-soft er-soft-logic error etypecase ev$ ev$-list eval eval-when evenp evens event
   every evisc-tuple executable-counterpart-theory exists exit exp explain-giant-lambda-object
   explode-atom explode-nonnegative-integer export expt expt-type-prescription-non-zero-base
   extend-pathname extend-pe-table extend-world extended-char extra-info f-boundp-global
   f-get-global f-put-global fast-alist-clean fast-alist-clean! fast-alist-fork fast-alist-fork!
   fast-alist-free fast-alist-free-on-exit fast-alist-len fast-alist-summary fboundp fc-report
   fceiling fdefinition fertilize ffloor fgetprop fifth file-author file-clock file-clock-p
   file-clock-p-forward-to-integerp file-error file-error-pathname file-length file-length$
   file-namestring file-position file-stream file-string-length file-write-date file-write-date$
   fill fill-pointer finalize-event-user find find-all-symbols find-class find-if find-if-not
   find-method find-package find-restart find-symbol finish-output first first-n-ac fix fix-pkg
   fix-true-list fixnum flet float float-digits float-precision float-radix float-sign
   floating-point-inexact floating-point-invalid-operation floating-point-overflow
   floating-point-underflow floatp floor flush-compress flush-hons-get-hash-table-link fmakunbound
   fms fms! fms!-to-string fms-to-string fmt fmt! fmt!-to-string fmt-hard-right-margin
   fmt-soft-right-margin fmt-to-comment-window fmt-to-comment-window! fmt-to-comment-window!+
   fmt-to-comment-window+ fmt-to-string fmt1 fmt1! fmt1!-to-string fmt1-to-string fmx fmx!-cw fmx-cw
   fn-equal fncall-term forall force force-output format formatter formula fourth fresh-line from-df
   fround ftruncate ftype funcall function function-keywords function-lambda-expression
   function-symbolp function-theory functionp gag-mode gc$ gc-strategy gc-verbose gcd gcs generalize
   generic-function gensym gentemp get get-check-invariant-risk get-command-sequence get-cpu-time
   get-decoded-time get-defun-event get-dispatch-macro-character get-dwp get-enforce-redundancy
   get-event-data get-global get-guard-checking get-in-theory-redundant-okp get-internal-real-time
   get-internal-run-time get-macro-character get-output-stream-string get-output-stream-string$
   get-persistent-whs get-properties get-real-time get-register-invariant-risk
   get-serialize-character get-setf-expansion get-slow-alist-action get-timer get-universal-time
   getenv$ getf gethash getprop getprop-default getpropc getprops getprops1 global-table
   global-table-cars global-table-cars1 global-val go good-bye granularity graphic-char-p
   ground-zero gthm guard guard-obligation guard-theorem handler-bind handler-case
   hands-off-lambda-objects-theory hard-error has-propsp has-propsp1 hash-table hash-table-count
   hash-table-p hash-table-rehash-size hash-table-rehash-threshold hash-table-size hash-table-test
   header help hide hist hons hons-acons hons-acons! hons-assoc-equal hons-clear hons-clear!
   hons-copy hons-copy-persistent hons-equal hons-equal-lite hons-get hons-resize hons-resize-fn
   hons-shrink-alist hons-shrink-alist! hons-summary hons-wash hons-wash! host-namestring i-am-here
   i-close i-large i-limited i-small id idates identity if if* iff iff-implies-equal-implies-1
   iff-implies-equal-implies-2 iff-implies-equal-not iff-is-an-equivalence ifix ignorable ignore
   ignore-errors illegal imagpart imagpart-complex immediate-force-modep implies import
   improper-consp in-arithmetic-theory in-package in-tau-intervalp in-theory incf include-book
   incompatible incompatible! increment-file-clock increment-timer induct induction-depth-limit
   initialize-event-user initialize-instance inline input-stream-p inspect int= integer integer-0
   integer-1 integer-abs integer-decode-float integer-implies-rational integer-length integer-listp
   integer-listp-forward-to-rational-listp integer-range-p integer-step integerp
   interactive-stream-p intern intern$ intern-in-package-of-symbol
   intern-in-package-of-symbol-symbol-name internal-time-units-per-second intersection intersection$
   intersection-eq intersection-equal intersection-theories intersectp intersectp-eq
   intersectp-equal invalid-method-error inverse-of-* inverse-of-+ invisible-fns-table
   invoke-debugger invoke-restart invoke-restart-interactively irrelevant isqrt keyword
   keyword-package keyword-value-listp keyword-value-listp-assoc-keyword
   keyword-value-listp-forward-to-true-listp keywordp keywordp-forward-to-symbolp
   known-package-alist known-package-alistp
   known-package-alistp-forward-to-true-list-listp-and-alistp kwote kwote-lst l< labels lambda
   lambda$ lambda-list-keywords lambda-parameters-limit last last-cdr last-prover-steps lcm ld
   ld-always-skip-top-level-locals ld-error-action ld-error-triples ld-evisc-tuple ld-history
   ld-history-entry-error-flg ld-history-entry-input ld-history-entry-stobjs-out
   ld-history-entry-stobjs-out/value ld-history-entry-user-data ld-history-entry-value
   ld-keyword-aliases ld-missing-input-ok ld-post-eval-print ld-pre-eval-filter ld-pre-eval-print
   ld-prompt ld-query-control-alist ld-redefinition-action ld-skip-proofsp
   ld-user-stobjs-modified-warning ld-verbose ldb ldb-test ldiff least-negative-double-float
   least-negative-long-float least-negative-normalized-double-float
   least-negative-normalized-long-float least-negative-normalized-short-float
   least-negative-normalized-single-float least-negative-short-float least-negative-single-float
   least-positive-double-float least-positive-long-float least-positive-normalized-double-float
   least-positive-normalized-long-float least-positive-normalized-short-float
   least-positive-normalized-single-float least-positive-short-float least-positive-single-float
   legal-case-clausesp len len-update-nth length let let* let-mbe lex-fix lexorder lexp
   lisp-implementation-type lisp-implementation-version list list$ list* list*-macro
   list-all-packages list-length list-macro listen listp load load-logical-pathname-translations
   load-time-value local locally log logand logandc1 logandc2 logbitp logcount logeqv logic
   logic-fns-list-listp logic-fns-listp logic-fnsp logic-term-list-listp logic-term-listp
   logic-termp logical-pathname logical-pathname-translations logior lognand lognor lognot logorc1
   logorc2 logtest logxor long-float long-float-epsilon long-float-negative-epsilon long-site-name
   loop loop$ loop-finish lower-case-p lower-case-p-char-downcase
   lower-case-p-forward-to-alpha-char-p lowest-terms lp machine-instance machine-type
   machine-version macro-aliases macro-args macro-function macroexpand macroexpand-1 macrolet
   magic-ev-fncall main-timer main-timer-type-prescription make make-array make-broadcast-stream
   make-character-list make-character-list-make-character-list make-concatenated-stream
   make-condition make-dispatch-macro-character make-echo-stream make-event make-fast-alist
   make-fmt-bindings make-hash-table make-input-channel make-instance make-instances-obsolete
   make-list make-list-ac make-load-form make-load-form-saving-slots make-method make-mv-nths
   make-ord make-output-channel make-package make-pathname make-random-state make-sequence
   make-string make-string-input-stream make-string-output-stream make-summary-data make-symbol
   make-synonym-stream make-tau-interval make-two-way-stream make-var-lst make-var-lst1
   make-wormhole-status makunbound makunbound-global map map-into mapc mapcan mapcar mapcon maphash
   mapl maplist mask-field max maximum-length may-need-slashes maybe-convert-to-mv
   maybe-flush-and-compress1 mbe mbt mbt* member member-eq member-equal member-if member-if-not
   member-symbol-name memoize memoize-partial memoize-summary memsum merge merge-pathnames
   meta-extract-contextual-fact meta-extract-formula meta-extract-global-fact
   meta-extract-global-fact+ meta-extract-rw+-term method method-combination
   method-combination-error method-qualifiers mfc mfc-ancestors mfc-ap mfc-clause mfc-rdepth
   mfc-relieve-hyp mfc-rw mfc-rw+ mfc-ts mfc-type-alist mfc-unify-subst mfc-world min minimal-theory
   minusp mismatch mod mod-expt monitor monitor! monitored-runes more more! more-doc
   most-negative-double-float most-negative-fixnum most-negative-long-float
   most-negative-short-float most-negative-single-float most-positive-double-float
   most-positive-fixnum most-positive-long-float most-positive-short-float
   most-positive-single-float msg msgp muffle-warning multiple-value-bind multiple-value-call
   multiple-value-list multiple-value-prog1 multiple-value-setq multiple-values-limit must-be-equal
   mutual-recursion mutual-recursion-guardp mv mv-let mv-list mv-nth mv? mv?-let name-char
   namestring nat-listp natp nbutlast nconc near-misses needs-slashes never-memoize newline
   next-method-p nfix nfix-list nil nil-is-not-circular nintersection ninth no-applicable-method
   no-duplicatesp no-duplicatesp-eq no-duplicatesp-equal no-next-method non-exec
   nonnegative-integer-quotient nonnegative-product nonzero-imagpart not notany notevery notinline
   nqthm-to-acl2 nreconc nreverse nset-difference nset-exclusive-or nstring-capitalize
   nstring-downcase nstring-upcase nsublis nsubst nsubst-if nsubst-if-not nsubstitute nsubstitute-if
   nsubstitute-if-not nth nth-0-cons nth-0-read-run-time-type-prescription nth-add1 nth-aliases
   nth-update-nth nth-value nthcdr null number number-subtrees numberp numerator nunion o-finp
   o-first-coeff o-first-expt o-infp o-p o-rst o< o<= o> o>= observation observation-cw oddp odds
   ok-if old-and-new-event-data oops open open-channel-listp open-channel1
   open-channel1-forward-to-true-listp-and-consp open-channels-p open-channels-p-forward
   open-input-channel open-input-channel-any-p open-input-channel-any-p1 open-input-channel-p
   open-input-channel-p1 open-input-channels open-output-channel open-output-channel!
   open-output-channel-any-p open-output-channel-any-p1 open-output-channel-p open-output-channel-p1
   open-output-channels open-stream-p open-trace-file optimize or or-macro ordered-symbol-alistp
   ordered-symbol-alistp-add-pair ordered-symbol-alistp-add-pair-forward
   ordered-symbol-alistp-forward-to-symbol-alistp ordered-symbol-alistp-getprops
   ordered-symbol-alistp-remove1-assoc-eq otherwise our-digit-char-p output-stream-p override-hints
   p! package package-error package-error-package package-name package-nicknames
   package-shadowing-symbols package-use-list package-used-by-list packagep pairlis pairlis$
   pairlis2 pand pargs parse-error parse-integer parse-namestring partial-encapsulate
   partition-rest-and-keyword-args pathname pathname-device pathname-directory pathname-host
   pathname-match-p pathname-name pathname-type pathname-version pathnamep pbt pc pcb pcb! pcs pe
   pe! peek-char peek-char$ pf phase pi pkg-imports pkg-witness pl pl2 plet plist-worldp
   plist-worldp-forward-to-assoc-eq-equal-alistp plusp pointers pop pop-timer por position
   position-ac position-eq position-eq-ac position-equal position-equal-ac position-if
   position-if-not positive posp power-eval pprint pprint-dispatch pprint-exit-if-list-exhausted
   pprint-fill pprint-indent pprint-linear pprint-logical-block pprint-newline pprint-pop pprint-tab
   pprint-tabular pprogn pr pr! preprocess prin1 prin1$ prin1-to-string prin1-with-slashes
   prin1-with-slashes1 princ princ$ princ-to-string print print-base-p print-cl-cache print-gv
   print-not-readable print-not-readable-object print-object print-object$ print-object$+
   print-object$-fn print-object$-preserving-case print-rational-as-decimal print-timer
   print-unreadable-object probe-file proclaim profile prog prog* prog1 prog2 prog2$ progn progn!
   progn$ program program-error progv project-dir-alist proof-tree proofs-co proper-consp props
   prove provide psetf psetq pseudo-term-listp pseudo-term-listp-forward-to-true-listp pseudo-termp
   pso pso! psof psog pspv pstack puff puff* push push-timer push-untouchable pushnew put-assoc
   put-assoc-eq put-assoc-eql put-assoc-equal put-global putprop
   quick-and-dirty-subsumption-replacement-step quit quote quotep quote~ r-eqlable-alistp
   r-symbol-alistp random random$ random-state random-state-p rassoc rassoc-eq rassoc-equal
   rassoc-if rassoc-if-not ratio rational rational-implies1 rational-implies2 rational-listp
   rational-listp-forward-to-true-listp rationalize rationalp rationalp-* rationalp-+
   rationalp-expt-type-prescription rationalp-implies-acl2-numberp rationalp-unary--
   rationalp-unary-/ read read-acl2-oracle read-acl2-oracle-preserves-state-p1 read-byte read-byte$
   read-char read-char$ read-char-no-hang read-delimited-list read-file-into-string read-file-listp
   read-file-listp-forward-to-true-list-listp read-file-listp1
   read-file-listp1-forward-to-true-listp-and-consp read-files read-files-p
   read-files-p-forward-to-read-file-listp read-from-string read-idate read-line read-object
   read-object-suppress read-object-with-case read-preserving-whitespace read-run-time
   read-run-time-preserves-state-p1 read-sequence readable-file
   readable-file-forward-to-true-listp-and-consp readable-files readable-files-listp
   readable-files-listp-forward-to-true-list-listp-and-alistp readable-files-p
   readable-files-p-forward-to-readable-files-listp reader-error readtable readtable-case readtablep
   real real-listp real/rationalp realfix realp realpart realpart-complex realpart-imagpart-elim
   rebuild redef redef! redef+ redef- redo-flat reduce regenerate-tau-database reinitialize-instance
   rem remf remhash remove remove-assoc remove-assoc-eq remove-assoc-equal remove-binop
   remove-custom-keyword-hint remove-default-hints remove-default-hints! remove-duplicates
   remove-duplicates-eq remove-duplicates-eql remove-duplicates-equal remove-eq remove-equal
   remove-global-stobj remove-guard-holders remove-if remove-if-not remove-invisible-fns
   remove-macro-alias remove-macro-fn remove-method remove-nth-alias remove-override-hints
   remove-override-hints! remove-untouchable remove1 remove1-assoc remove1-assoc-eq
   remove1-assoc-equal remove1-eq remove1-equal remprop rename-file rename-package replace require
   reset-fc-reporting reset-kill-ring reset-ld-specials reset-prehistory reset-print-control
   resize-list rest restart restart-bind restart-case restart-name restore-memoization-settings
   retract-world retrieve return return-from return-last return-last-table revappend reverse
   revert-world rewrite-equiv rewrite-lambda-modep rewrite-lambda-objects-theory
   rewrite-quoted-constant rewrite-stack-limit rfix rize room rotatef round row-major-aref rplaca
   rplacd runes-diff rw-cache safety satisfies save-and-clear-memoization-settings save-exec
   saving-event-data sbit scale-float schar search second sequence serialize-read serialize-write
   serious-condition set set-absstobj-debug set-accumulated-persistence set-backchain-limit
   set-bad-lisp-consp-memoize set-body set-bogus-defun-hints-ok set-bogus-measure-ok
   set-bogus-mutual-recursion-ok set-brr-evisc-tuple set-case-split-limitations set-cbd
   set-check-invariant-risk set-checkpoint-summary-limit set-compile-fns set-compiler-enabled
   set-constraint-tracking set-debugger-enable set-default-backchain-limit set-default-hints
   set-default-hints! set-deferred-ttag-notes set-difference set-difference$ set-difference-eq
   set-difference-equal set-difference-theories set-dispatch-macro-character
   set-duplicate-keys-action set-duplicate-keys-action! set-dwp set-dwp! set-enforce-redundancy
   set-equalp-equal set-evisc-tuple set-exclusive-or set-fast-cert set-fc-criteria
   set-fc-report-on-the-fly set-fmt-hard-right-margin set-fmt-soft-right-margin set-gag-mode
   set-gc-strategy set-guard-checking set-guard-msg set-ignore-ok set-in-theory-redundant-okp
   set-induction-depth-limit set-induction-depth-limit! set-inhibit-er set-inhibit-er!
   set-inhibit-output-lst set-inhibit-warnings set-inhibit-warnings! set-inhibited-summary-types
   set-invisible-fns-table set-iprint set-irrelevant-formals-ok set-ld-always-skip-top-level-locals
   set-ld-error-action set-ld-error-triples set-ld-evisc-tuple set-ld-keyword-aliases
   set-ld-keyword-aliases! set-ld-missing-input-ok set-ld-post-eval-print set-ld-pre-eval-filter
   set-ld-pre-eval-print set-ld-prompt set-ld-query-control-alist set-ld-redefinition-action
   set-ld-skip-proofs set-ld-skip-proofsp set-ld-user-stobjs-modified-warning set-ld-verbose
   set-let*-abstraction set-let*-abstractionp set-macro-character set-match-free-default
   set-match-free-error set-measure-function set-non-linear set-non-linearp set-override-hints
   set-override-hints! set-parallel-execution set-persistent-whs-and-ephemeral-whs
   set-pprint-dispatch set-print-base set-print-base-radix set-print-case set-print-circle
   set-print-clause-ids set-print-escape set-print-gv-defaults set-print-length set-print-level
   set-print-lines set-print-radix set-print-readably set-print-right-margin set-proofs-co
   set-prover-step-limit set-raw-mode set-raw-mode-on set-raw-mode-on! set-raw-proof-format
   set-raw-warning-format set-register-invariant-risk set-rewrite-stack-limit set-ruler-extenders
   set-rw-cache-state set-rw-cache-state! set-serialize-character set-serialize-character-system
   set-skip-meta-termp-checks set-skip-meta-termp-checks! set-slow-alist-action set-splitter-output
   set-standard-co set-standard-oi set-state-ok set-subgoal-loop-limits set-syntax-from-char
   set-table-guard set-tau-auto-mode set-temp-touchable-fns set-temp-touchable-vars set-timer
   set-total-parallelism-work-limit set-total-parallelism-work-limit-error set-trace-co
   set-trace-evisc-tuple set-verify-guards-eagerness set-w set-warnings-as-errors
   set-waterfall-parallelism set-waterfall-parallelism-hacks-enabled
   set-waterfall-parallelism-hacks-enabled! set-waterfall-printing set-well-founded-relation
   set-wormhole-data set-wormhole-entry-code set-write-acl2x setenv$ setf setq seventh sgetprop
   shadow shadowing-import shared-initialize shiftf short-float short-float-epsilon
   short-float-negative-epsilon short-site-name show-accumulated-persistence show-bdd show-bodies
   show-custom-keyword-hint-expansion show-fc-criteria signal signed-byte signed-byte-p signum
   simple-array simple-base-string simple-bit-vector simple-bit-vector-p simple-condition
   simple-condition-format-arguments simple-condition-format-control simple-error simple-string
   simple-string-p simple-type-error simple-vector simple-vector-p simple-warning simplify sin
   single-float single-float-epsilon single-float-negative-epsilon sinh sixth skip-proofs sleep
   slot-boundp slot-exists-p slot-makunbound slot-missing slot-unbound slot-value software-type
   software-version some some-slashable sort space spec-mv-let special special-operator-p speed
   splitter-output sqrt stable-sort stable-under-simplificationp standard standard-char
   standard-char-listp standard-char-listp-append standard-char-listp-forward-to-character-listp
   standard-char-p standard-char-p+ standard-char-p-nth standard-class standard-co
   standard-generic-function standard-method standard-object standard-oi standard-part standardp
   start-proof-tree state state-global-let* state-global-let*-cleanup state-global-let*-get-globals
   state-global-let*-put-globals state-p state-p+ state-p-implies-and-forward-to-state-p1 state-p1
   state-p1-forward state-p1-update-main-timer state-p1-update-nth-2-world step step-limit stobj-let
   stobj-table stop-proof-tree storage-condition store-value stream stream-element-type stream-error
   stream-error-stream stream-external-format streamp string string-alistp string-append
   string-append-lst string-capitalize string-downcase string-downcase1 string-equal string-equal1
   string-greaterp string-is-not-circular string-left-trim string-lessp string-listp
   string-not-equal string-not-greaterp string-not-lessp string-right-trim string-stream string-trim
   string-upcase string-upcase1 string/= string< string<-irreflexive string<-l string<-l-asymmetric
   string<-l-irreflexive string<-l-transitive string<-l-trichotomy string<= string= string> string>=
   stringp stringp-symbol-package-name strip-cars strip-cdrs structure structure-class
   structure-object style-warning subgoal-loop-limits sublis sublis-fn sublis-fn-lst-simple
   sublis-fn-simple subseq subseq-list subsequencep subsetp subsetp-eq subsetp-equal subst subst-if
   subst-if-not substitute substitute-ac substitute-if substitute-if-not subtypep
   suitably-tamep-listp sum$ sum$+ summary svref swap-stobjs sxhash symbol symbol-alistp
   symbol-alistp-forward-to-eqlable-alistp symbol-doublet-listp symbol-equality symbol-function
   symbol-listp symbol-listp-forward-to-true-listp symbol-macrolet symbol-name
   symbol-name-intern-in-package-of-symbol symbol-name-lst symbol-package symbol-package-name
   symbol-plist symbol-value symbol< symbol<-asymmetric symbol<-irreflexive symbol<-transitive
   symbol<-trichotomy symbolp symbolp-intern-in-package-of-symbol
   sync-ephemeral-whs-with-persistent-whs synonym-stream synonym-stream-symbol synp
   syntactically-clean-lambda-objects-theory syntaxp sys-call sys-call* sys-call+ sys-call-status t
   table table-alist tagbody tailp take tamep tamep-functionp tamep-lambdap tan tanh tau-data
   tau-database tau-interval-dom tau-interval-hi tau-interval-hi-rel tau-interval-lo
   tau-interval-lo-rel tau-intervalp tau-status tau-system tc tca tcp tenth term-list-listp
   term-listp term-order termination-theorem termp terpri the the-check the-fixnum the-fixnum!
   the-number the-true-list theory theory-invariant thereis$ thereis$+ third thm throw time time$
   time-tracker time-tracker-tau timer-alistp
   timer-alistp-forward-to-true-list-listp-and-symbol-alistp to-df to-dfp toggle-inhibit-er
   toggle-inhibit-er! toggle-inhibit-warning toggle-inhibit-warning! toggle-pc-macro top-level trace
   trace! trace$ trace* trace-co trans trans! trans* trans*- trans-eval trans-eval-default-warning
   trans-eval-no-warning trans1 translam translate-and-test translate-logical-pathname
   translate-pathname tree-equal trichotomy true-list-fix true-list-listp
   true-list-listp-forward-to-true-listp true-list-listp-forward-to-true-listp-assoc-equal
   true-listp true-listp-cadr-assoc-eq-for-open-channels-p true-listp-update-nth truename truncate
   trust-mfc ttag ttags-seen tthm two-way-stream two-way-stream-input-stream
   two-way-stream-output-stream type type-error type-error-datum type-error-expected-type type-of
   typecase typed-io-listp typed-io-listp-forward-to-true-listp typep typespec-check u ubt ubt!
   ubt-prehistory ubt? ubu ubu! ubu? unary-- unary-/ unary-df- unary-df-log unary-df/
   unary-function-symbol-listp unbound-slot unbound-slot-instance unbound-variable
   undefined-function unexport unicity-of-0 unicity-of-1 unintern union union$ union-eq union-equal
   union-theories universal-theory unless unmemoize unmonitor unquote unread-char unsave
   unsigned-byte unsigned-byte-p until$ until$+ untouchable-marker untrace untrace$ untrans-table
   untranslate unuse-package unwind-protect update-acl2-oracle update-acl2-oracle-preserves-state-p1
   update-file-clock update-global-table update-idates update-instance-for-different-class
   update-instance-for-redefined-class update-nth update-nth-array update-open-input-channels
   update-open-output-channels update-read-files update-user-stobj-alist update-user-stobj-alist1
   update-written-files upgraded-array-element-type upgraded-complex-part-type upper-case-p
   upper-case-p-char-upcase upper-case-p-forward-to-alpha-char-p use-package use-value
   user-homedir-pathname user-stobj-alist user-stobj-alist1 value value-cmp value-triple values
   values-list variable vector vector-pop vector-push vector-push-extend vectorp verbose-pstack
   verify verify-guard-implication verify-guards verify-guards+ verify-guards-formula
   verify-termination w walkabout warn warning warning! warrant waterfall-parallelism
   waterfall-printing weak-ld-history-entry-p well-formed-lambda-objectp wet when when$ when$+
   wild-pathname-p with-accessors with-brr-data with-cbd with-compilation-unit
   with-condition-restarts with-current-package with-fast-alist with-global-stobj
   with-guard-checking with-guard-checking-error-triple with-guard-checking-event
   with-hash-table-iterator with-input-from-string with-live-state with-local-state with-local-stobj
   with-open-file with-open-stream with-output with-output! with-output-lock with-output-to-string
   with-package-iterator with-prover-step-limit with-prover-step-limit! with-prover-time-limit
   with-serialize-character with-simple-restart with-slots with-standard-io-syntax with-stolen-alist
   without-evisc wof world wormhole wormhole-data wormhole-entry-code wormhole-eval wormhole-p
   wormhole-statusp wormhole1 writable-file-listp writable-file-listp-forward-to-true-list-listp
   writable-file-listp1 writable-file-listp1-forward-to-true-listp-and-consp write write-byte
   write-byte$ write-char write-line write-sequence write-string write-to-string writeable-files
   writeable-files-p writeable-files-p-forward-to-writable-file-listp written-file
   written-file-forward-to-true-listp-and-consp written-file-listp
   written-file-listp-forward-to-true-list-listp-and-alistp written-files written-files-p
   written-files-p-forward-to-written-file-listp xargs xor xxxjoin y-or-n-p yes-or-no-p zero zerop
   zip zp zpf))

(:stobj store storep create-store nil
  ((index (hash-table eql) nil indexp index-get index-put index-boundp index-keys index-get?
    index-rem index-count index-clear index-init)))

(:function counted (key)
  :class :logic
  :body
  ((lambda (mv) ((lambda (answer store) answer) (mv-nth '0 mv) (hide (mv-nth '1 mv))))
    ((lambda (store key)
       ((lambda (store key)
          (cons (cons (index-count store)
                  (cons (index-boundp key store) (cons (index-count store) 'nil)))
            (cons store 'nil)))
         (index-put key '1 store)
         key))
      (create-store)
      key)))

(:function own (x)
  :class :logic
  :body (good-atom-listp x))

(:test "(counted 5)"
  :term (counted '5)
  :value '(1 t 1))

(:roots counted own)
(:end 9)
