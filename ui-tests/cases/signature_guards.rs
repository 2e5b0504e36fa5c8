acl2::acl2! {
    signatures = {
        fn text(bytes: &str, start: u8) -> u32 = "checksum";
        fn strings(bytes: &[String], start: bool) -> u32 = "checksum";
        fn bytes(chars: &[u8]) -> u32 = "width";
        fn fine(bytes: Vec<i64>, start: Option<u64>) -> u32 = "checksum";
    },
    (defun bytesp (l) (if (atom l) (null l) (and (unsigned-byte-p 8 (car l)) (bytesp (cdr l)))))
    (defun checksum (l n) (declare (xargs :guard (and (bytesp l) (natp n) (< 1000 n)))) (+ n (len l)))
    (defun width (chars) (declare (xargs :guard (character-listp chars))) (len chars))
}

fn main() {}
