package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	rows   = 8 // blocks of a lane in one tile
	groups = 4 // registers of lanes in flight
)

// A group is one register of 32-bit lanes. Where the lanes need 64 bits they
// take two registers, the halves: of each four lanes, half 0 has the first two.
type group struct {
	index            int
	v, signs, least  vec
	state, bad       op // bad: the sign bit is set once a lane is in doubt
	fine, firstSigns op // kept from the first stage for the second
}

// A tiler emits the sampler's kernel. The method and its error bound are set
// out at sampler.vectorTables.
type tiler struct {
	*emitter
	tables reg.Register
	frame  reg.Register // aligned scratch memory
	row    reg.Register // frame, moved on by one rowSize for each row
	groups [groups]group
	t      [4]vec // temporaries
}

// Each row of the frame holds two registers of coins and one of blocks a group.
// After the rows comes what AVX2 has no registers for.
func (t *tiler) rowSize() int { return 3 * groups * t.bytes }

func (t *tiler) coins(row reg.Register, g, half int) mem { return at(row, (3*g+half)*t.bytes) }

func (t *tiler) blocks(row reg.Register, g int) mem { return t.coins(row, g, 2) }

func (t *tiler) table(name string) mem { return field(t.tables, "vectorTables_"+name) }

func (t *tiler) each(emit func(g group)) {
	for _, g := range t.groups {
		emit(g)
	}
}

func (e *emitter) tile() {
	e.begin("tile"+e.name, "func(t *byte, entry, exit *uint32, coins, code *uint64, pitch int) uint64")
	t := &tiler{emitter: e, tables: e.param("t"), frame: e.GP64(), row: e.GP64()}
	e.LEAQ(e.AllocLocal(rows*t.rowSize()+4*groups*e.bytes+64).Offset(63), t.frame)
	e.ANDQ(operand.I8(-64), t.frame)
	entry := e.param("entry")
	for i := range groups {
		slot := func(n int) op {
			if e.wide() {
				return e.vec(16 + 4*n + i)
			}
			return at(t.frame, rows*t.rowSize()+(4*n+i)*e.bytes)
		}
		g := group{i, e.vec(i), e.vec(4 + i), e.vec(8 + i), slot(0), slot(1), slot(2), slot(3)}
		t.groups[i], t.t[i] = g, e.vec(12+i)
		e.mov(at(entry, i*e.bytes), g.v)
		e.mov(g.v, g.state)
		e.xor(g.v, g.v, g.v)
		e.mov(g.v, g.bad)
	}
	t.loadCoins()

	end := e.GP64()
	e.MOVQ(t.frame, t.row)
	e.LEAQ(at(t.frame, rows*t.rowSize()), end)
	e.Label("row")
	t.each(t.place)
	t.stage(0)
	t.each(t.refine)
	t.stage(1)
	t.each(t.finish)
	e.ADDQ(operand.U32(t.rowSize()), t.row)
	e.CMPQ(t.row, end)
	e.JB(operand.LabelRef("row"))

	t.storeCode()
	t.report()
	e.end()
}

// doubt marks the lanes in which v is negative.
func (t *tiler) doubt(v vec, g group) {
	if bad, ok := g.bad.(vec); ok {
		t.or(v, bad, bad)
		return
	}
	t.or(g.bad, v, t.t[3])
	t.mov(t.t[3], g.bad)
}

// place puts each lane's point w in its segment, and checks that it is clear
// of both ends.
func (t *tiler) place(g group) {
	t.Comment("Place the points")
	point, width, coin := [2]vec{t.t[0], t.t[1]}, [2]vec{g.v, g.signs}, t.t[2]
	if t.wide() {
		t.permuteSegments(g, point, width)
	} else {
		t.loadSegments(g, point, width)
	}
	for half := range 2 {
		t.mov(t.coins(t.row, g.index, half), coin)
		t.VFMADD231PD(coin, width[half], point[half])
		if t.wide() {
			t.VADDPD(t.quads(math.Float64bits(6)), point[half], point[half])
		}
		// (1/2 − |coin|)·width − edge
		t.or(t.quads(1<<63), coin, coin)
		t.VADDPD(t.quads(math.Float64bits(0.5)), coin, coin)
		t.VFMSUB213PD(t.table("edge"), coin, width[half])
	}
	t.VSHUFPS(imm(0xdd), width[1], width[0], coin)
	t.doubt(coin, g)
	for half := range 2 {
		t.VPSRLQ(imm(50-31), point[half], width[half])
		t.VPSRLVQ(t.table("shift"), point[half], point[half])
	}
	t.VSHUFPS(imm(0x88), width[1], width[0], g.v)
	t.VSHUFPS(imm(0x88), point[1], point[0], coin)
	t.mov(coin, g.fine)
}

// permuteSegments looks the segments up in registers. A last bit of 1 mirrors
// the segment, which flips the sign of its middle.
func (t *tiler) permuteSegments(g group, middle, width [2]vec) {
	level, low, high := g.least, t.t[2], t.t[3]
	t.VPSRLD(imm(1), g.state, level)
	for i, halves := range [][2]vec{middle, width} {
		t.lookUp(t.table("halves").Offset(256*i), level, low)
		t.lookUp(t.table("halves").Offset(256*i+128), level, high)
		if i == 0 {
			t.VPSLLD(imm(31), g.state, g.v)
			t.xor(g.v, high, high)
		}
		t.VPUNPCKLDQ(high, low, halves[0])
		t.VPUNPCKHDQ(high, low, halves[1])
	}
}

// loadSegments fetches the segments with plain loads, which beat gathers.
func (t *tiler) loadSegments(g group, middle, width [2]vec) {
	for half := range 2 {
		for i, pair := range t.t[2:] {
			t.gather128(func(part int) mem {
				state := t.GP64()
				t.MOVL(g.state.(mem).Offset(4*(4*part+2*half+i)), state.As32())
				t.ADDL(state.As32(), state.As32())
				return t.table("segments").Idx(state, 8)
			}, pair)
		}
		t.VUNPCKLPD(t.t[3], t.t[2], middle[half])
		t.VUNPCKHPD(t.t[3], t.t[2], width[half])
	}
}

// stage turns v into 16 bits of code in signs, and checks the margin.
func (t *tiler) stage(stage int) {
	t.Commentf("Stage %d", stage+1)
	step := t.t[0]
	for k := range 16 {
		if k < 15 {
			t.mov(t.table("steps").Offset(64*(15*stage+k)), step)
		}
		t.each(func(g group) {
			t.collectSign(g, k)
			if k == 0 {
				t.VPABSD(g.v, g.least)
				t.VPSUBD(step, g.least, g.v)
				return
			}
			t.VPABSD(g.v, g.v)
			t.VPMINUD(g.v, g.least, g.least)
			if k < 15 {
				t.VPSUBD(step, g.v, g.v)
			}
		})
	}
	t.each(func(g group) {
		t.unfold(g)
		t.VPSUBD(t.table("margins").Offset(64*stage), g.least, g.least)
		t.doubt(g.least, g)
	})
}

// collectSign records the sign of v, which is σ(k)·σ(k+1). AVX-512 shifts it in.
// AVX2 instead keeps σ(k)·(2^16 − 1 + Σ σ(i)·2^(16−i)), at two instructions a bit.
func (t *tiler) collectSign(g group, k int) {
	switch {
	case t.wide() && k == 0:
		t.VPSRLD(imm(31), g.v, g.signs)
	case t.wide():
		t.VPSHLDD(imm(1), g.v, g.signs, g.signs)
	default:
		if k == 0 {
			t.mov(t.splat(1<<16-1), g.signs)
		}
		if g.index == 0 {
			t.mov(t.splat(1<<(15-k)), t.t[1])
		}
		t.VPSIGND(g.v, g.signs, g.signs)
		t.VPADDD(t.t[1], g.signs, g.signs)
	}
}

// unfold turns what collectSign left into the code's bits.
func (t *tiler) unfold(g group) {
	if !t.wide() {
		t.VPABSD(g.signs, g.signs)
		t.VPSRLD(imm(1), g.signs, g.signs)
		return
	}
	// The prefix XOR of the sign bits is the code's complement.
	for _, shift := range []imm{1, 2, 4} {
		t.VPSRLD(shift, g.signs, g.v)
		t.xor(g.v, g.signs, g.signs)
	}
	t.VPSRLD(imm(8), g.signs, g.v)
	t.VPTERNLOGD(imm(0x96), t.splat(1<<16-1), g.v, g.signs)
}

// refine sets v to what the first 16 bits leave of w, in the finer units.
func (t *tiler) refine(g group) {
	t.Comment("Refine")
	width := 3
	if t.wide() {
		width = 4
	}
	t.mov(g.fine, g.v)
	for low := 0; low < 16; low += width {
		index := g.signs
		if low > 0 {
			index = t.t[0]
			t.VPSRLD(imm(low), g.signs, index)
		}
		t.VPERMD(t.table("sums").Offset(low/width*128), index, t.t[0])
		t.VPSUBD(t.t[0], g.v, g.v)
	}
	t.VPSLLD(imm(16), g.signs, g.signs)
	t.mov(g.signs, g.firstSigns)
}

// finish stores the block and finds the next state.
func (t *tiler) finish(g group) {
	t.Comment("Find the levels")
	block, mask := g.signs, g.v
	t.or(g.firstSigns, block, block)
	t.mov(block, t.blocks(t.row, g.index))
	t.match(t.table("levels"), block, t.t[0], t.t[1], t.t[2], mask)
	t.doubt(mask, g)
	t.state(block, t.t[0], mask)
	t.mov(mask, g.state)
}

// report stores the states, and returns a bit for each lane in doubt.
func (t *tiler) report() {
	exit, unsure := t.param("exit"), t.GP64()
	t.XORL(unsure.As32(), unsure.As32())
	t.each(func(g group) {
		t.mov(g.state, g.v)
		t.mov(g.v, at(exit, g.index*t.bytes))
		lanes := t.GP64()
		t.mov(g.bad, g.v)
		if t.wide() {
			t.VPMOVD2M(g.v, reg.K1)
			t.KMOVW(reg.K1, lanes.As32())
		} else {
			t.VMOVMSKPS(g.v, lanes.As32())
		}
		t.SHLQ(imm(g.index*t.bytes/4), lanes)
		t.ORQ(lanes, unsure)
	})
	t.Store(unsure, t.ReturnIndex(0))
}
