/* The routines that pass between the host's stack and the guest's, and from emitted code into the allocator. */
#include "machine.h"

#define TEXT(token) #token
#define EXPANDED(macro) TEXT(macro)
#define STATE(offset) "r15 + " EXPANDED(offset)
#define HOST_STACK_POINTER EXPANDED(STATE_SIZE)
#define ROUTINE(name) ".p2align 4\n.globl " #name "\n.hidden " #name "\n.type " #name ", @function\n" #name ":\n"
#define END(name) ".size " #name ", . - " #name "\n"

/* Repeats an instruction for each general register but r15, as \reg, in x86 numbering, as `number`. */
#define EACH_GENERAL(instruction)                                                                                      \
  ".set number, 0\n"                                                                                                   \
  ".irp reg, rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14\n" instruction "\n"               \
  ".set number, number + 1\n"                                                                                          \
  ".endr\n"
#define EACH_FLOAT(instruction) ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n" instruction "\n.endr\n"

__asm__(
  ".pushsection .text\n"
  ".intel_syntax noprefix\n"

  ROUTINE(run_stoppable)
  ".irp reg, rbp, rbx, r12, r13, r14, r15, rdi\n push \\reg\n .endr\n"
  "  mov [rdi + " HOST_STACK_POINTER "], rsp\n"
  "  call rsi\n"
  "  xor eax, eax\n"
  ".Lreturn_to_host:\n"
  ".irp reg, rdi, r15, r14, r13, r12, rbx, rbp\n pop \\reg\n .endr\n"
  "  ret\n"
  END(run_stoppable)

  ROUTINE(leave_to_host)
  "  mov rsp, [rdi + " HOST_STACK_POINTER "]\n"
  "  mov eax, esi\n"
  "  jmp .Lreturn_to_host\n"
  END(leave_to_host)

  ROUTINE(enter_guest)
  "  mov r15, rdi\n"
  EACH_FLOAT("vmovq xmm\\n, qword ptr [" STATE(STATE_FLOAT_REGISTERS) " + 8 * \\n]")
  EACH_GENERAL("mov \\reg, [" STATE(STATE_GENERAL_REGISTERS) " + 8 * number]")
  "  jmp [" STATE(STATE_RESUME_ADDRESS) "]\n"
  END(enter_guest)

  ROUTINE(exit_routine)
  "  pop qword ptr [" STATE(STATE_EXIT_ADDRESS) "]\n"
  EACH_GENERAL("mov [" STATE(STATE_GENERAL_REGISTERS) " + 8 * number], \\reg")
  EACH_FLOAT("vmovq qword ptr [" STATE(STATE_FLOAT_REGISTERS) " + 8 * \\n], xmm\\n")
  "  mov rax, [" STATE(STATE_EXIT_ADDRESS) "]\n"
  "  mov [" STATE(STATE_RESUME_ADDRESS) "], rax\n"
  "  mov rsp, [r15 + " HOST_STACK_POINTER "]\n"
  "  xor eax, eax\n"
  "  jmp .Lreturn_to_host\n"
  END(exit_routine)

  /* The collector's roots start at the registers that this pushes. It first clears those that r11 says are dead. */
  ROUTINE(allocate_routine)
  "  push rbp\n"
  "  mov rbp, rsp\n"
  EACH_GENERAL(".if number != 4 && number != 5 && number != 11\n"
               "  test r11d, 1 << (" EXPANDED(DEAD_REGISTERS_SHIFT) " + number)\n"
               "  cmovnz \\reg, [" STATE(STATE_NONE) "]\n"
               "  push \\reg\n"
               ".endif")
  "  mov rdx, rsp\n"
  "  sub rsp, 256\n"
  "  and rsp, -16\n"
  EACH_FLOAT("vmovaps [rsp + 16 * \\n], xmm\\n")
  "  mov rdi, r15\n"
  "  movzx esi, r11w\n"
  "  call refill_for_guest\n"
  "  mov r11d, eax\n"
  EACH_FLOAT("vmovaps xmm\\n, [rsp + 16 * \\n]")
  "  lea rsp, [rbp - 96]\n"
  ".irp reg, r14, r13, r12, r10, r9, r8, rdi, rsi, rbx, rdx, rcx, rax, rbp\n pop \\reg\n .endr\n"
  "  ret\n"
  END(allocate_routine)

  ".att_syntax\n"
  ".popsection\n"
);
