; Dijkstra's algorithm on association lists: shortest paths between N pairs of nodes of a graph.

(in-package "ACL2")

(include-book "misc/dijkstra-shortest-path" :dir :system)

(program)

(defconst *nodes* 14)

(defun ring-with-chords (node graph)
  (if (zp node)
      graph
    (let ((node (- node 1)))
      (ring-with-chords node
                        (acons node
                               (list (cons (mod (+ node 1) *nodes*) (+ 1 (mod (* 7 node) 11)))
                                     (cons (mod (+ node 5) *nodes*) (+ 9 (mod (* 5 node) 23))))
                               graph)))))

(defun path-lengths (n graph acc)
  (if (zp n)
      acc
    (let ((path (dijkstra-shortest-path (mod n *nodes*) (mod (* 37 n) *nodes*) graph)))
      (path-lengths (- n 1) graph (+ acc (path-len path graph))))))

(defun bench-dijkstra (n)
  (path-lengths n (ring-with-chords *nodes* nil) 0))
