const Ajv = require('ajv');

const validate = new Ajv({ allErrors: true }).compile({
  type: 'object',
  properties: {
    size: { type: 'integer', minimum: 3 },
    parts: { type: 'array', items: { $ref: '#' }, uniqueItems: true },
  },
  required: ['size'],
  additionalProperties: false,
});
console.log(
  validate({ size: 4, parts: [{ size: 5 }] }),
  validate({ size: 1, parts: [{}, {}], extra: 1 }),
  validate.errors,
);
