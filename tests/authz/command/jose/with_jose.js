// node with_jose.js sign ALGORITHM KEY STATEMENTS   prints a credential
// node with_jose.js verify ALGORITHM TOKEN          prints its signer's thumbprint and what it says
"use strict";
const fs = require("fs");
const jose = require("jose");

const read = (path) => fs.readFileSync(path, "utf8").trim();

async function sign(alg, keyFile, rt) {
  const key = await jose.importPKCS8(read(keyFile), alg);
  const { kty, crv, x, y, n, e } = await jose.exportJWK(key);
  return new jose.SignJWT({ rt })
    .setProtectedHeader({ alg, typ: "rt+jwt", jwk: { kty, crv, x, y, n, e } })
    .setJti("from-jose").setIssuedAt().setNotBefore("0s").setExpirationTime("1h")
    .setAudience("shop").sign(key);
}

async function verify(alg, tokenFile) {
  const { payload, protectedHeader } = await jose.jwtVerify(read(tokenFile), jose.EmbeddedJWK, {
    algorithms: [alg], typ: "rt+jwt", audience: "shop", requiredClaims: ["exp", "jti"],
  });
  return `${await jose.calculateJwkThumbprint(protectedHeader.jwk)} ${payload.rt.trim()}`;
}

const [command, ...words] = process.argv.slice(2);
({ sign, verify })[command](...words).then(console.log);
