; Each name and string here would end the Rust text around it, if it were pasted in.
(defconst *text*
  (concatenate 'string "\"# */ }
```
 compile_error!(\"" (coerce (list (code-char 226) (code-char 128) (code-char 174)) 'string) "\");"))

(defun |};"
*/| (|```
fn|)
  (declare (xargs :guard (not (equal |```
fn| *text*))))
  (and |```
fn| *text*))
