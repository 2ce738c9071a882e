; Claim sum-whole-step: Whole terms make a whole sum. For k + 1 items.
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
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)

; Places start at 0, and the next item alone is at place k.
(define-fun listed ((x Item)) Bool (and (>= (place x) 0) (= (= (place x) k) (= x next))))
; What a sum is: zero at first, and then one more term at a time.
(define-fun unfolded () Bool (and (= (sum-f 0) 0.0) (= (sum-f (+ k 1)) (+ (sum-f k) (f next)))))
; The lemma's premise.
(define-fun premise ((x Item)) Bool (is-whole (f x)))
; The lemma holds of the first k items.
(define-fun so-far () Bool (is-whole (sum-f k)))
; Whole terms make a whole sum. For k + 1 items.
(define-fun sum-whole-step () Bool (is-whole (sum-f (+ k 1))))

; The hypotheses.
(assert (listed next))
(assert unfolded)
(assert (premise next))
(assert so-far)
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-plus.
(assert (=> (and (is-whole (sum-f k)) (is-whole (f next))) (is-whole (+ (sum-f k) (f next)))))
; The claim, denied.
(assert (not sum-whole-step))

(check-sat)
