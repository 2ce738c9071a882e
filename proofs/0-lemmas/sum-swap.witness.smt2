; Witness for the hypotheses of sum-swap-base, sum-swap-step.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Column ((column.1) (column.2)))
(declare-datatype Item ((item.1) (item.2)))

; The sum of the first n rows.
(declare-fun by-rows (Int) Real)
; How many items are summed so far.
(declare-fun k () Int)
; A table, with a row for each item.
(declare-fun cell (Item Column) Real)
; The item that comes after those.
(declare-fun next () Item)
; A column's sum over the first n rows.
(declare-fun column (Int Column) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun column-1 () Column)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun column-2 () Column)

(define-fun row.term ((x Item) (y Column)) Real (cell x y))
; The sum of row.term over every Column.
(define-fun row ((x Item)) Real (+ (row.term x column.1) (row.term x column.2)))
; What a sum is: zero at first, and then one more row at a time.
(define-fun unfolded ((y Column)) Bool
  (and
    (and (= (by-rows 0) 0.0) (= (by-rows (+ k 1)) (+ (by-rows k) (row next))))
    (and (= (column 0 y) 0.0) (= (column (+ k 1) y) (+ (column k y) (cell next y))))))
(define-fun by-columns.term ((n Int) (y Column)) Real (column n y))
; The sum of by-columns.term over every Column.
(define-fun by-columns ((n Int)) Real
  (+ (by-columns.term n column.1) (by-columns.term n column.2)))
; A table adds up to the same by rows as by columns. For k rows.
(define-fun so-far () Bool (= (by-rows k) (by-columns k)))

; The hypotheses.
(assert (and (unfolded column.1) (unfolded column.2)))
(assert so-far)
; By the lemma sum-zero.
(assert (=> (= (by-columns.term 0 column-1) 0.0) (= (by-columns 0) 0.0)))
; By the lemma sum-add.
(assert
  (=>
    (=
      (by-columns.term (+ k 1) column-2)
      (+ (by-columns.term k column-2) (row.term next column-2)))
    (= (by-columns (+ k 1)) (+ (by-columns k) (row next)))))

(check-sat)
