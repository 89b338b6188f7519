/* The routines that pass between the host's stack and the guest's, and from emitted code into the allocator. */
#include "machine.h"

#define TEXT(token) #token
#define EXPANDED(macro) TEXT(macro)
#define STATE(offset) "r15 + " EXPANDED(offset)
#define HOST_STACK_POINTER EXPANDED(STATE_SIZE)
#define DIVERTED_RETURN HOST_STACK_POINTER " + 8"
#define VECTOR_HALVES HOST_STACK_POINTER " + 16"
#define ROUTINE(name) ".p2align 4\n.globl " #name "\n.hidden " #name "\n.type " #name ", @function\n" #name ":\n"
#define END(name) ".size " #name ", . - " #name "\n"

/* Repeats an instruction for each general register but r15, as \reg, in x86 numbering, as `number`. */
#define EACH_GENERAL(instruction)                                                                                      \
  ".set number, 0\n"                                                                                                   \
  ".irp reg, rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14\n" instruction "\n"               \
  ".set number, number + 1\n"                                                                                          \
  ".endr\n"
/* Not rsp, rbp or r11. */
#define IS_KEPT "number != 4 && number != 5 && number != 11"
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
  "  push qword ptr [" STATE(STATE_FLAGS_REGISTER) "]\n"
  "  popfq\n"
  EACH_FLOAT("vmovq xmm\\n, qword ptr [" STATE(STATE_FLOAT_REGISTERS) " + 8 * \\n]")
  ".irp n, 0, 1, 2, 3\n vmovhps xmm\\n, xmm\\n, qword ptr [r15 + " VECTOR_HALVES " + 8 * \\n]\n .endr\n"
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

  ROUTINE(throw_routine)
  "  push rax\n"
  "  mov rdi, r15\n"
  "  mov rsi, rbp\n"
  "  mov rdx, [rsp + 8]\n"
  "  mov rcx, rax\n"
  "  call find_landing\n"
  "  mov rcx, rax\n"
  "  pop rax\n"
  "  test rcx, rcx\n"
  "  jz exit_routine\n"
  "  mov rbp, rcx\n"
  "  jmp rdx\n"
  END(throw_routine)

  ROUTINE(call_on_host_stack)
  "  push rbp\n"
  "  mov rbp, rsp\n"
  "  mov rsp, [rdi + " HOST_STACK_POINTER "]\n"
  "  sub rsp, 256\n"
  "  and rsp, -16\n"
  "  call rdx\n"
  "  leave\n"
  "  ret\n"
  END(call_on_host_stack)

  /* A helper returns here, and this goes on as if the helper's caller had called the allocator for nothing. */
  ROUTINE(collection_routine)
  "  push qword ptr [r15 + " DIVERTED_RETURN "]\n"
  "  xor r11d, r11d\n"
  "  jmp allocate_routine\n"
  END(collection_routine)

  ROUTINE(allocate_routine)
  "  push rbp\n"
  "  mov rbp, rsp\n"
  "  sub rsp, 384\n"
  "  and rsp, -16\n"
  EACH_GENERAL(".if " IS_KEPT "\n mov [rbp - 128 + 8 * number], \\reg\n .endif")
  EACH_FLOAT("vmovaps [rsp + 16 * \\n], xmm\\n")
  "  mov rdi, r15\n"
  "  mov esi, r11d\n"
  "  lea rdx, [rbp - 128]\n"
  "  call refill_for_guest\n"
  "  mov r11d, eax\n"
  EACH_FLOAT("vmovaps xmm\\n, [rsp + 16 * \\n]")
  EACH_GENERAL(".if " IS_KEPT "\n mov \\reg, [rbp - 128 + 8 * number]\n .endif")
  "  leave\n"
  "  ret\n"
  END(allocate_routine)

  ".att_syntax\n"
  ".popsection\n"
);
