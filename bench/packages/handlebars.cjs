const Handlebars = require('handlebars');

Handlebars.registerHelper('upper', (text) => text.toUpperCase());
const render = Handlebars.compile('{{#each items}}{{@index}}: {{upper name}}{{#if isNew}}!{{else}}.{{/if}} {{/each}}');
console.log(render({ items: [{ name: '<first>', isNew: true }, { name: 'second' }] }));
