; Mutant of sum-whole-step: the hypothesis premise is dropped.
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
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; The lemma holds of the first k items.
(define-fun so-far () Bool (is-whole (sum-f k)))
; Whole terms make a whole sum. For k + 1 items.
(define-fun sum-whole-step () Bool (is-whole (sum-f (+ k 1))))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (listed item.1) (listed item.2)))
(assert unfolded)
(assert (and (premise item.1) (premise item.2)))
(assert so-far)
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-plus.
(assert (=> (and (is-whole (sum-f k)) (is-whole (f next))) (is-whole (+ (sum-f k) (f next)))))
; The claim, denied.
(assert (not sum-whole-step))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (sum-f k))
    (tabulated 0.0)
    (tabulated (f next))
    (tabulated (+ (sum-f k) (f next)))
    (tabulated (sum-f (+ k 1)))))

(check-sat)
