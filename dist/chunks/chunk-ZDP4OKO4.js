import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var a=["error","warning","notice"];function n(e){let r=e.indexOf("/");return r<0?e:e.slice(0,r)}function o(e,r){return e===r||e===n(r)}export{a,n as b,o as c};
