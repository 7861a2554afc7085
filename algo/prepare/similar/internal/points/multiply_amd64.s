#include "textflag.h"

// func multiplyAVX2(products []int32, x, values []int16)
// It is multiplyPlainly with the 32 sums of a block in Y0 to Y3. No slice is empty.
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-72
	MOVQ products_base+0(FP), DI
	MOVQ products_len+8(FP), DX
	MOVQ values_base+48(FP), BX

block:
	MOVQ  x_base+24(FP), SI
	MOVQ  x_len+32(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3

pair:
	VPBROADCASTD (SI), Y4
	VPMADDWD     (BX), Y4, Y5
	VPMADDWD     32(BX), Y4, Y6
	VPMADDWD     64(BX), Y4, Y7
	VPMADDWD     96(BX), Y4, Y8
	VPADDD       Y5, Y0, Y0
	VPADDD       Y6, Y1, Y1
	VPADDD       Y7, Y2, Y2
	VPADDD       Y8, Y3, Y3
	ADDQ         $4, SI
	ADDQ         $128, BX
	SUBQ         $2, CX
	JG           pair

	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	ADDQ    $128, DI
	SUBQ    $32, DX
	JG      block

	VZEROUPPER
	RET
