"use strict";const e=require("./rolldown-runtime-ZKgOvsKa.js");let t=require("node:path");const n=require("./check-DyLzXRth.js"),r=require("./location-DhM5TbZX.js"),i={passed:`\u2705`,failed:`\u274C`,faulty:`\u26A0\uFE0F`,inconclusive:`\u2754`,skipped:`\u2796`};function a({journey:e,outcome:t,steps:r,notes:a}){let o=[r.map(e=>n.sn(n.Tt(e,r))+(e.outcome===`passed`?``:` (${e.outcome})`)).join(`, `),...a.flatMap(({text:e,output:t})=>[n.ln(e),...t.map(n.sn)])];return n.dn([e,`${i[t]}&nbsp;${t}`,o.filter(Boolean).join(`<br>`)])}function o({path:e,rehearsal:t,findings:r}){if(!t)return[];let{steps:i,reason:o=`It has no hooks.`}=t,s=[n.un([`Journey`,`Outcome`,`Steps`]),...n.St(i,r).map(a)].join(`
`);return[`
### Rehearsal of ${n.sn(e)}${n.ln(n.Ct(t))}

${i.length>0?s:`Not rehearsed. ${n.ln(o)}`}
`,...n.wt(t).map(e=>`
${n.ln(e)}
`)]}function s(e,t){let r=t.length>500?[`
And ${n.la(t.length-500,`more row`)} in the log.`]:[];return t.length>0?`
${[n.un(e),...t.slice(0,500).map(n.dn),...r].join(`
`)}
`:``}function c(e,{path:t}){let r=e.entries.map(e=>[n.sn(e.path),e.mode,`${e.owner}:${e.group}`,e.kind===`file`?String(e.size):e.kind]);return[`
### ${n.sn(e.fileName??t)} would hold ${n.Ot(e)}
`,s([`Entry`,`Mode`,`Owner`,`Bytes`],r),s([`Left out`,`Why`],e.leftOut.map(e=>[n.sn(e.path),n.ln(e.reason)]))].join(``)}var l=e.n({markdownReport:()=>y});const u=2**20,d=2e3,f={error:`\u274C`,warning:`\u26A0\uFE0F`,notice:`\u2139\uFE0F`,unsettled:`\u2754`,clean:`\u2705`};function p(e,t,r){let i=t,a=e.filter(e=>(i-=Buffer.byteLength(e)+1)>=0),o=e.length-a.length;return[...a,...o>0?[``,`And ${n.la(o,`more ${r}`)}.`]:[]].join(`
`)}function m(e){return n.vn.find(t=>e.findings.some(({severity:e})=>e===t))??(n.Dt([e]).length>0?`unsettled`:`clean`)}function h(e,{downloadUrl:r}){let{path:i,suppressed:a,apks:o,builds:s}=e,c=o?.map(e=>`${n.cn(n.sn((0,t.basename)(e.path)),r?.(e))} (${n.sa(e.size)})`),l=s[0]?.origin===`source`?`Not packed: ${n.kt(e)}`:``;return n.dn([n.sn(i),`${f[m(e)]}&nbsp;${n.mt([e])}${a?` (${a} silenced)`:``}`,...c?[c.join(`<br>`)||l]:[]])}function g({tag:e,url:t,isDraft:r}){return`The files are attached to the ${r?`draft `:``}release ${n.cn(n.sn(e),t)}.`}function _(e,t={}){let{mostBytes:r=u,failures:i=[],release:a}=t,o=[...n.Dt(e),...n.ft(e),...n.gt(e),...a?[g(a)]:[]],s=r-300-Buffer.byteLength(o.join()),c=i.map(e=>`- ${f.error} ${n.ln(n.ca(e,d))}`),l=[`Package`,`Findings`,...e.some(({apks:e})=>e)?[`Files`]:[]],_=[...n.vn,`unsettled`,`clean`].flatMap(t=>e.filter(e=>m(e)===t)).map(e=>h(e,t));return`${[`## asustor-apk: ${e.length>0?`${n.mt(e)} in ${n.la(e.length,`package`)}`:`nothing was checked`}`,...c.length>0?[p(c,s/4,`failure`)]:[],..._.length>0?[`${n.un(l)}
${p(_,s*3/4,`package`)}`]:[],...o].join(`

`)}
`}function v(e,{sourceUrl:t,ruleUrl:i}){let{finding:a}=e,[o=``,...s]=n.ca(a.advice,d).split(`
`),c=[n.ln(n.ca(a.problem,d)),n.ln(o),...s.filter(Boolean).map(n.sn)];return n.dn([`${f[a.severity]}&nbsp;${a.severity}`,n.cn(n.sn(a.rule),i?.(a.rule)),[n.cn(n.sn(r.i(a)),t?.(e)),...c].join(`<br>`)])}function y(e,t={}){let{mostBytes:i=u}=t,a=_(e,{...t,mostBytes:i/2}),s=r.t(r.n(e)),l=new Map,d=i-Buffer.byteLength(a)-300,f=s.length;for(let e of s){let{result:r}=e,i=`${l.has(r)?``:`
### ${n.sn(r.path)}

${n.un([`Level`,`Rule`,`Finding`])}
`}${v(e,t)}
`;if((d-=Buffer.byteLength(i))<0)break;l.set(r,(l.get(r)??``)+i),f--}let p=e=>e.footprint?[n.in(e.path,e.footprint,n=>t.itemUrl?.(e,n))]:[],m=e.flatMap(e=>[...p(e),...function(e){return[...o(e),...(e.contents??[]).map(t=>c(t,e))]}(e)]).filter(e=>(d-=Buffer.byteLength(e))>=0),h=f>0||d<0,g=`
Cut at GitHub's size limit${f>0?`: ${n.la(f,`more finding`)}`:``}. The text report lists them all.
`;return[a,...l.values(),...m,h?g:``].join(``)}Object.defineProperty(exports,"i",{enumerable:!0,get:function(){return l}}),Object.defineProperty(exports,"n",{enumerable:!0,get:function(){return _}}),Object.defineProperty(exports,"r",{enumerable:!0,get:function(){return y}}),Object.defineProperty(exports,"t",{enumerable:!0,get:function(){return u}});