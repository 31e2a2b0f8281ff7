"use strict";const e=require("./rolldown-runtime-ZKgOvsKa.js");let t=require("node:path");const n=require("./check-C6j9WSR7.js"),r=require("./location-EsYvPO4P.js"),i=require("./markdown-text-sukQbQUx.js"),a={passed:`\u2705`,failed:`\u274C`,inconclusive:`\u2754`,skipped:`\u2796`};function o({journey:e,outcome:t,steps:r,notes:o}){let s=[r.map(e=>i.t(n.hn(e,r))+(e.outcome===`passed`?``:` (${e.outcome})`)).join(`, `),...o.flatMap(({text:e,output:t})=>[i.r(e),...t.map(i.t)])];return i.a([e,`${a[t]}&nbsp;${t}`,s.filter(Boolean).join(`<br>`)])}function s({path:e,rehearsal:t}){if(!t)return[];let{steps:r,reason:a=`It has no hooks.`}=t,s=[i.i([`Journey`,`Outcome`,`Steps`]),...n.pn(r).map(o)].join(`
`);return[`
### Rehearsal of ${i.t(e)}${i.r(n.mn(t))}

${r.length>0?s:`Not rehearsed. ${i.r(a)}`}
`]}function c(e,t){let r=t.length>500?[`
And ${n.xr(t.length-500,`more row`)} in the log.`]:[];return t.length>0?`
${[i.i(e),...t.slice(0,500).map(i.a),...r].join(`
`)}
`:``}function l(e,{path:t}){let r=e.entries.map(e=>[i.t(e.path),e.mode,`${e.owner}:${e.group}`,e.kind===`file`?String(e.size):e.kind]);return[`
### ${i.t(e.fileName??t)} would hold ${n.bn(e)}
`,c([`Entry`,`Mode`,`Owner`,`Bytes`],r),c([`Left out`,`Why`],e.leftOut.map(e=>[i.t(e.path),i.r(e.reason)]))].join(``)}function u(e){return[...s(e),...(e.contents??[]).map(t=>l(t,e))]}var d=e.n({markdownReport:()=>x});const f=2**20,p=2e3,m={error:`\u274C`,warning:`\u26A0\uFE0F`,notice:`\u2139\uFE0F`,clean:`\u2705`};function h(e,t,r){let i=t,a=e.filter(e=>(i-=Buffer.byteLength(e)+1)>=0),o=e.length-a.length;return[...a,...o>0?[``,`And ${n.xr(o,`more ${r}`)}.`]:[]].join(`
`)}function g({findings:e}){return n.jr.find(t=>e.some(({severity:e})=>e===t))??`clean`}function _(e,{downloadUrl:r}){let{path:a,findings:o,apks:s,builds:c}=e,l=s?.map(e=>`${i.n(i.t((0,t.basename)(e.path)),r?.(e))} (${n.yr(e.size)})`),u=c[0]?.origin===`source`?`Not packed: ${n.xn(e)}`:``;return i.a([i.t(a),`${m[g(e)]}&nbsp;${n.cn(o)}`,...l?[l.join(`<br>`)||u]:[]])}function v({tag:e,url:t,isDraft:n}){return`The files are attached to the ${n?`draft `:``}release ${i.n(i.t(e),t)}.`}function y(e,t={}){let{mostBytes:r=f,failures:a=[],release:o}=t,s=[...n._n(e),...n.un(e),...o?[v(o)]:[]],c=r-300-Buffer.byteLength(s.join()),l=e.flatMap(e=>e.findings),u=a.map(e=>`- ${m.error} ${i.r(n.br(e,p))}`),d=[`Package`,`Findings`,...e.some(({apks:e})=>e)?[`Files`]:[]],y=[...n.jr,`clean`].flatMap(t=>e.filter(e=>g(e)===t)).map(e=>_(e,t));return`${[`## asustor-apk: ${e.length>0?`${n.cn(l)} in ${n.xr(e.length,`package`)}`:`nothing was checked`}`,...u.length>0?[h(u,c/4,`failure`)]:[],...y.length>0?[`${i.i(d)}
${h(y,c*3/4,`package`)}`]:[],...s].join(`

`)}
`}function b(e,{sourceUrl:t,ruleUrl:a}){let{finding:o}=e,[s=``,...c]=n.br(o.advice,p).split(`
`),l=[i.r(n.br(o.problem,p)),i.r(s),...c.filter(Boolean).map(i.t)];return i.a([`${m[o.severity]}&nbsp;${o.severity}`,i.n(i.t(o.rule),a?.(o.rule)),[i.n(i.t(r.i(o)),t?.(e)),...l].join(`<br>`)])}function x(e,t={}){let{mostBytes:a=f}=t,o=y(e,{...t,mostBytes:a/2}),s=r.t(r.n(e)),c=new Map,l=a-Buffer.byteLength(o)-300,d=s.length;for(let e of s){let{result:n}=e,r=`${c.has(n)?``:`
### ${i.t(n.path)}

${i.i([`Level`,`Rule`,`Finding`])}
`}${b(e,t)}
`;if((l-=Buffer.byteLength(r))<0)break;c.set(n,(c.get(n)??``)+r),d--}let p=e.flatMap(u).filter(e=>(l-=Buffer.byteLength(e))>=0),m=d>0||l<0,h=`
Cut at GitHub's size limit${d>0?`: ${n.xr(d,`more finding`)}`:``}. The text report lists them all.
`;return[o,...c.values(),...p,m?h:``].join(``)}Object.defineProperty(exports,"n",{enumerable:!0,get:function(){return x}}),Object.defineProperty(exports,"r",{enumerable:!0,get:function(){return d}}),Object.defineProperty(exports,"t",{enumerable:!0,get:function(){return y}});