; Claim sum-swap-step: A table adds up to the same by rows as by columns. For k + 1 rows.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Column 0)
(declare-sort Item 0)

; The sum of the first n rows.
(declare-fun by-rows (Int) Real)
; How many items are summed so far.
(declare-fun k () Int)
; A table, with a row for each item.
(declare-fun cell (Item Column) Real)
; The sum of row.term over every Column.
(declare-fun row (Item) Real)
; The item that comes after those.
(declare-fun next () Item)
; A column's sum over the first n rows.
(declare-fun column (Int Column) Real)
; The sum of by-columns.term over every Column.
(declare-fun by-columns (Int) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun column-1 () Column)

(define-fun row.term ((x Item) (y Column)) Real (cell x y))
; What a sum is: zero at first, and then one more row at a time.
(define-fun unfolded ((y Column)) Bool
  (and
    (and (= (by-rows 0) 0.0) (= (by-rows (+ k 1)) (+ (by-rows k) (row next))))
    (and (= (column 0 y) 0.0) (= (column (+ k 1) y) (+ (column k y) (cell next y))))))
(define-fun by-columns.term ((n Int) (y Column)) Real (column n y))
; A table adds up to the same by rows as by columns. For k rows.
(define-fun so-far () Bool (= (by-rows k) (by-columns k)))
; A table adds up to the same by rows as by columns. For k + 1 rows.
(define-fun sum-swap-step () Bool (= (by-rows (+ k 1)) (by-columns (+ k 1))))

; The hypotheses.
(assert (unfolded column-1))
(assert so-far)
; By the lemma sum-add.
(assert
  (=>
    (=
      (by-columns.term (+ k 1) column-1)
      (+ (by-columns.term k column-1) (row.term next column-1)))
    (= (by-columns (+ k 1)) (+ (by-columns k) (row next)))))
; The claim, denied.
(assert (not sum-swap-step))

(check-sat)
