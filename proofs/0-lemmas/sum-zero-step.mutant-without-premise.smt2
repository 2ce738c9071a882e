; Mutant of sum-zero-step: the hypothesis premise is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Item ((item.1) (item.2)))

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
; The lemma's premise.
(define-fun premise ((x Item)) Bool true)
; The lemma holds of the first k items.
(define-fun so-far () Bool (= (sum-f k) 0.0))
; Terms that are all zero add up to zero. For k + 1 items.
(define-fun sum-zero-step () Bool (= (sum-f (+ k 1)) 0.0))

; The hypotheses.
(assert (and (listed item.1) (listed item.2)))
(assert unfolded)
(assert (and (premise item.1) (premise item.2)))
(assert so-far)
; The claim, denied.
(assert (not sum-zero-step))

(check-sat)
