; Mutant of sum-add-step: the hypothesis premise is dropped.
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
; The lemma's premise.
(define-fun premise ((x Item)) Bool true)
; The lemma holds of the first k items.
(define-fun so-far () Bool (= (sum-h k) (+ (sum-f k) (sum-g k))))
; Adding term by term adds the sums. For k + 1 items.
(define-fun sum-add-step () Bool (= (sum-h (+ k 1)) (+ (sum-f (+ k 1)) (sum-g (+ k 1)))))

; The hypotheses.
(assert (and (listed item.1) (listed item.2)))
(assert unfolded)
(assert (and (premise item.1) (premise item.2)))
(assert so-far)
; The claim, denied.
(assert (not sum-add-step))

(check-sat)
