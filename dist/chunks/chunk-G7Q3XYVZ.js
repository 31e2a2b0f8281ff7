import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{d as r}from"./chunk-AZKXL7KY.js";import{p as s}from"./chunk-33KHZMJY.js";var n={passed:0,findings:1,couldNotRun:2};function a(e){process.stderr.write(`${s(e)}
`)}function p(){let{NO_COLOR:e,FORCE_COLOR:t,TERM:o}=process.env;return e?!1:t===void 0?process.stdout.isTTY&&o!=="dumb":t!=="0"}function l(e,t){return e.some(({findings:o})=>r(o,t))?n.findings:n.passed}export{n as a,a as b,p as c,l as d};
