; Claim sum-add-base: Adding term by term adds the sums. For no items.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Item 0)

; An item's place in the list, from 0.
(declare-fun place (Item) Int)
; How many items are summed so far.
(declare-fun k () Int)
; The item that comes after those.
(declare-fun next () Item)
; Of the first n terms.
(declare-fun sum-f (Int) Real)
; Of the first n terms.
(declare-fun sum-g (Int) Real)
; Of the first n terms.
(declare-fun sum-h (Int) Real)
; A term.
(declare-fun f (Item) Real)
; A term.
(declare-fun g (Item) Real)
; A term.
(declare-fun h (Item) Real)

; Places start at 0, and the next item alone is at place k.
(define-fun listed ((x Item)) Bool (and (>= (place x) 0) (= (= (place x) k) (= x next))))
; What a sum is: zero at first, and then one more term at a time.
(define-fun unfolded () Bool
  (and
    (= (sum-f 0) 0.0)
    (= (sum-g 0) 0.0)
    (= (sum-h 0) 0.0)
    (= (sum-f (+ k 1)) (+ (sum-f k) (f next)))
    (= (sum-g (+ k 1)) (+ (sum-g k) (g next)))
    (= (sum-h (+ k 1)) (+ (sum-h k) (h next)))))
; Adding term by term adds the sums. For no items.
(define-fun sum-add-base () Bool (= (sum-h 0) (+ (sum-f 0) (sum-g 0))))

; The hypotheses.
(assert (listed next))
(assert unfolded)
; The claim, denied.
(assert (not sum-add-base))

(check-sat)
