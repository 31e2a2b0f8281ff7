"use strict";const e=require("./rolldown-runtime-ZKgOvsKa.js");let t=require("node:path");const n=require("./check-q9KVkEOT.js"),r=require("./footprint-markdown-B1ur_Lut.js"),i=require("./markdown-text-4pPJYQXK.js"),a={passed:`\u2705`,failed:`\u274C`,faulty:`\u26A0\uFE0F`,inconclusive:`\u2754`,skipped:`\u2796`};function o({journey:e,outcome:t,steps:r,notes:o}){let s=[r.map(e=>i.t(n.Nt(e,r))+(e.outcome===`passed`?``:` (${e.outcome})`)).join(`, `),...o.flatMap(({text:e,output:t})=>[i.r(e),...t.map(i.t)])];return i.a([e,`${a[t]}&nbsp;${t}`,s.filter(Boolean).join(`<br>`)])}function s({path:e,rehearsal:t,findings:r}){if(!t)return[];let{steps:a,reason:s=`It has no hooks.`}=t,c=[i.i([`Journey`,`Outcome`,`Steps`]),...n.At(a,r).map(o)].join(`
`);return[`
### Rehearsal of ${i.t(e)}${i.r(n.jt(t))}

${a.length>0?c:`Not rehearsed. ${i.r(s)}`}
`,...n.Mt(t).map(e=>`
${i.r(e)}
`)]}function c(e,t){let r=t.length>500?[`
And ${n.wa(t.length-500,`more row`)} in the log.`]:[];return t.length>0?`
${[i.i(e),...t.slice(0,500).map(i.a),...r].join(`
`)}
`:``}function l(e,{path:t}){let r=e.entries.map(e=>[i.t(e.path),e.mode,`${e.owner}:${e.group}`,e.kind===`file`?String(e.size):e.kind]),a=e.leftOut.map(e=>[i.t(e.path),i.r(e.reason)]);return[`
### ${i.t(e.fileName??t)} would hold ${n.It(e)}
`,c([`Entry`,`Mode`,`Owner`,`Bytes`],r),c([`Left out`,`Why`],a)].join(``)}var u=e.n({markdownReport:()=>b});const d=2**20,f=2e3,p={error:`\u274C`,warning:`\u26A0\uFE0F`,notice:`\u2139\uFE0F`,unsettled:`\u2754`,clean:`\u2705`};function m(e,t,r){let i=t,a=e.filter(e=>(i-=Buffer.byteLength(e)+1)>=0),o=e.length-a.length;return[...a,...o>0?[``,`And ${n.wa(o,`more ${r}`)}.`]:[]].join(`
`)}function h(e){return n.bn.find(t=>e.findings.some(({severity:e})=>e===t))??(n.Ft([e]).length>0?`unsettled`:`clean`)}function g(e,{downloadUrl:r}){let{path:a,suppressed:o,apks:s,builds:c}=e,l=s?.map(e=>`${i.n(i.t((0,t.basename)(e.path)),r?.(e))} (${n.Sa(e.size)})`),u=c[0]?.origin===`source`?`Not packed: ${n.Lt(e)}`:``;return i.a([i.t(a),`${p[h(e)]}&nbsp;${n.St([e])}${o?` (${o} silenced)`:``}`,...l?[l.join(`<br>`)||u]:[]])}function _({tag:e,url:t,isDraft:n}){return`The files are attached to the ${n?`draft `:``}release ${i.n(i.t(e),t)}.`}function v(e,t={}){let{mostBytes:r=d,failures:a=[],release:o}=t,s=[...n.Ft(e),...n.bt(e),...n.wt(e),...o?[_(o)]:[]],c=r-300-Buffer.byteLength(s.join()),l=a.map(e=>`- ${p.error} ${i.r(n.Ca(e,f))}`),u=[`Package`,`Findings`,...e.some(({apks:e})=>e)?[`Files`]:[]],v=[...n.bn,`unsettled`,`clean`].flatMap(t=>e.filter(e=>h(e)===t)).map(e=>g(e,t));return`${[`## asustor-apk: ${e.length>0?`${n.St(e)} in ${n.wa(e.length,`package`)}`:`nothing was checked`}`,...l.length>0?[m(l,c/4,`failure`)]:[],...v.length>0?[`${i.i(u)}
${m(v,c*3/4,`package`)}`]:[],...s].join(`

`)}
`}function y(e,{sourceUrl:t,ruleUrl:r}){let{finding:a}=e,[o=``,...s]=n.Ca(a.advice,f).split(`
`),c=[i.r(n.Ca(a.problem,f)),i.r(o),...s.filter(Boolean).map(i.t)];return i.a([`${p[a.severity]}&nbsp;${a.severity}`,i.n(i.t(a.rule),r?.(a.rule)),[i.n(i.t(n.dn(a)),t?.(e)),...c].join(`<br>`)])}function b(e,t={}){let{mostBytes:a=d}=t,o=v(e,{...t,mostBytes:a/2}),c=n.cn(n.ln(e)),u=new Map,f=a-Buffer.byteLength(o)-300,p=c.length;for(let e of c){let{result:n}=e,r=`${u.has(n)?``:`
### ${i.t(n.path)}

${i.i([`Level`,`Rule`,`Finding`])}
`}${y(e,t)}
`;if((f-=Buffer.byteLength(r))<0)break;u.set(n,(u.get(n)??``)+r),p--}let m=e=>e.footprint?[r.n(e.path,e.footprint,n=>t.itemUrl?.(e,n))]:[],h=e.flatMap(e=>[...m(e),...function(e){return[...s(e),...(e.contents??[]).map(t=>l(t,e))]}(e)]).filter(e=>(f-=Buffer.byteLength(e))>=0),g=p>0||f<0,_=`
Cut at GitHub's size limit${p>0?`: ${n.wa(p,`more finding`)}`:``}. The text report lists them all.
`;return[o,...u.values(),...h,g?_:``].join(``)}Object.defineProperty(exports,"i",{enumerable:!0,get:function(){return u}}),exports.n=v,exports.r=b,exports.t=d;