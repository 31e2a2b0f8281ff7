"use strict";const e=require("./check-q9KVkEOT.js"),t=require("./markdown-text-4pPJYQXK.js"),n=[`Kind`,`What`,`Where`];function r(n,r){let{kind:i,what:a,detail:o,seen:s}=n,c=t.n(t.t(e.dn(n)),r)+(s?`, seen`:``);return t.a([i,t.t(a)+(o?` ${t.r(o)}`:``),c])}exports.n=function(i,a,o){let s=[...e.Qi(a,({kind:e})=>e).values()].flatMap(e=>e.slice(0,50)),c=a.length-s.length,l=[t.i(n),...s.map(e=>r(e,o(e)))].join(`
`),u=c>0?`
And ${e.wa(c,`more line`)} in the log.
`:``;return`
### What ${t.t(i)} does to a NAS

${a.length>0?l:e.an}
${u}`},exports.r=r,exports.t=n;