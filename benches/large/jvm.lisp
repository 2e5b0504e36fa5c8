; The M5 model of the Java virtual machine, which has no verified guards, runs a recursive factorial N times.

(in-package "ACL2")

(include-book "models/jvm/m5/demo" :dir :system)

(program)

(defun jvm-runs (n schedule acc)
  (if (zp n)
      acc
    (jvm-runs (- n 1)
              schedule
              (+ acc (m5::static-field-value "Demo" "ans" (m5::run schedule m5::*demo-state*))))))

(defun bench-jvm (n)
  (jvm-runs n (m5::main-sched 0) 0))
