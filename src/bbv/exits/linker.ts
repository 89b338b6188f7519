/** Joins new code to the branch that asked for it, and turns code whose bets have broken back into stubs. */
import { BRANCH_SIZE, JUMP_SIZE, negated } from '../../asm';
import type { Stub } from '../backend/exit-table';
import type { Compiler } from '../compiler';
import { restartAfter } from '../functions/tiers';

/** The side that is taken first falls through, if its branch is still the last thing in the function's code. */
function canFallThrough({ resumption, jumpEnd, condition, twin }: Stub): boolean {
  const { position, protectedEnd } = resumption.frame.root.chunk;
  if (condition === undefined) return position === jumpEnd && protectedEnd <= jumpEnd - JUMP_SIZE;
  return twin !== undefined && !twin.isCompiled && position === twin.jumpEnd && position === jumpEnd + JUMP_SIZE;
}

export class Linker {
  /** The stub that started the round, and how its code was joined. */
  private stub: Stub | undefined = undefined;
  private fallsThrough = false;
  private shortcut: number | undefined = undefined;

  constructor(private readonly compiler: Compiler) {}

  /** Compiles what a stub stands for, and returns where the guest should go on. */
  compileStub(stub: Stub, isHit = true): number {
    const { compiler } = this;
    const { asm, code } = compiler;
    const { root } = stub.resumption.frame;
    const { jumpEnd, condition, twin } = stub;
    if (isHit) compiler.tallies.stubHits++;
    stub.isCompiled = true;
    if (stub.replaces !== undefined) restartAfter(compiler, stub.replaces);
    this.stub = stub;
    this.shortcut = undefined;
    this.fallsThrough = canFallThrough(stub);
    if (this.fallsThrough) {
      if (condition !== undefined && twin !== undefined) {
        twin.condition = negated(condition);
        twin.jumpEnd = jumpEnd;
        asm.patchBranch(jumpEnd - BRANCH_SIZE, twin.condition, twin.address);
      }
      compiler.listing.discard(root, JUMP_SIZE);
      code.reopen(root.chunk, root.chunk.position - JUMP_SIZE);
    } else {
      code.open(root.chunk);
    }
    const start = compiler.resume(stub.resumption, this.fallsThrough ? undefined : jumpEnd, isHit);
    return this.shortcut ?? start;
  }

  /** Ends the round with a jump. If that is all the round has, the stub's own branch goes there instead. */
  finishWithJump(version: number): void {
    const { compiler, stub } = this;
    const { asm, code } = compiler;
    compiler.isRunning = false;
    const start = stub && compiler.startOfEmptySegment(stub.resumption);
    if (stub === undefined || start === undefined) return void asm.jump(version);
    const target = start === asm.position ? version : code.outlineCounters(start, version);
    const { condition, twin, jumpEnd } = stub;
    if (!this.fallsThrough) {
      asm.retarget(jumpEnd, target);
    } else if (condition !== undefined && twin !== undefined) {
      asm.patchBranch(jumpEnd - BRANCH_SIZE, condition, target);
      twin.condition = undefined;
      twin.jumpEnd = asm.jump(twin.address);
    } else {
      asm.jump(target);
    }
    this.shortcut = target;
  }

  patchBrokenSegments(): void {
    const { compiler } = this;
    const { broken } = compiler.assumptions;
    const occasion = compiler.tallies.invalidations;
    for (let segment = broken.pop(); segment !== undefined; segment = broken.pop()) {
      const stub = compiler.newStub(segment.resumption);
      stub.replaces = segment;
      segment.resumption.frame.noteLoss(segment.resumption.instruction, occasion);
      stub.jumpEnd = segment.start + JUMP_SIZE;
      compiler.asm.patchJump(segment.start, stub.address);
      compiler.tallies.invalidations++;
      compiler.log?.brokenSegments.add(segment.start);
    }
  }
}
