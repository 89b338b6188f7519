const { z } = require('zod');

const order = z.object({
  email: z.string().email(),
  counts: z.array(z.number().int()).min(1),
  size: z.enum(['S', 'L']).default('S'),
});
console.log(
  order.parse({ email: 'a@example.com', counts: [1] }),
  order.safeParse({ email: 'a', counts: [1.5] }).error.issues,
);
