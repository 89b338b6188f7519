const crypto = require('node:crypto');
const { buffer } = require('node:stream/consumers');
const { types } = require('node:util');

const key = crypto.createSecretKey(Buffer.alloc(32, 1));
console.log(key.type, key.symmetricKeySize, key.export({ format: 'jwk' }), types.isKeyObject(key), key instanceof crypto.KeyObject);
console.log(crypto.createHmac('sha256', key).update('a').digest('hex'), crypto.getCiphers().includes('aes-256-gcm'));

const iv = Buffer.alloc(12, 2);
const cipher = crypto.createCipheriv('aes-256-gcm', key, iv).setAAD(Buffer.from('header'));
const sealed = cipher.update('secret é', 'utf8', 'base64') + cipher.final('base64');
for (const header of ['header', 'forged']) {
  const decipher = crypto.createDecipheriv('aes-256-gcm', key, iv).setAAD(Buffer.from(header)).setAuthTag(cipher.getAuthTag());
  try {
    console.log(sealed, decipher.update(sealed, 'base64', 'utf8') + decipher.final('utf8'));
  } catch (error) {
    console.log(error.message);
  }
}

try {
  crypto.createCipheriv('aes-128-cbc', key, Buffer.alloc(16));
} catch (error) {
  console.log(error.code);
}
buffer(crypto.createCipheriv('aes-256-ecb', key, null).end('streamed')).then(console.log);
