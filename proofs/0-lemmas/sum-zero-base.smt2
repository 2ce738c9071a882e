; Claim sum-zero-base: Terms that are all zero add up to zero. For no items.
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
; A term.
(declare-fun f (Item) Real)

; Places start at 0, and the next item alone is at place k.
(define-fun listed ((x Item)) Bool (and (>= (place x) 0) (= (= (place x) k) (= x next))))
; What a sum is: zero at first, and then one more term at a time.
(define-fun unfolded () Bool (and (= (sum-f 0) 0.0) (= (sum-f (+ k 1)) (+ (sum-f k) (f next)))))
; Terms that are all zero add up to zero. For no items.
(define-fun sum-zero-base () Bool (= (sum-f 0) 0.0))

; The hypotheses.
(assert (listed next))
(assert unfolded)
; The claim, denied.
(assert (not sum-zero-base))

(check-sat)
