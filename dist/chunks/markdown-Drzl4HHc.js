"use strict";const e=require("./rolldown-runtime-ZKgOvsKa.js");let t=require("node:path");const n=require("./check-B4IvjovR.js"),r={passed:`\u2705`,failed:`\u274C`,faulty:`\u26A0\uFE0F`,inconclusive:`\u2754`,skipped:`\u2796`};function i({journey:e,outcome:t,steps:i,notes:a}){let o=[i.map(e=>n.dn(n.Mt(e,i))+(e.outcome===`passed`?``:` (${e.outcome})`)).join(`, `),...a.flatMap(({text:e,output:t})=>[n.pn(e),...t.map(n.dn)])];return n.hn([e,`${r[t]}&nbsp;${t}`,o.filter(Boolean).join(`<br>`)])}function a({path:e,rehearsal:t,findings:r}){if(!t)return[];let{steps:a,reason:o=`It has no hooks.`}=t,s=[n.mn([`Journey`,`Outcome`,`Steps`]),...n.kt(a,r).map(i)].join(`
`);return[`
### Rehearsal of ${n.dn(e)}${n.pn(n.At(t))}

${a.length>0?s:`Not rehearsed. ${n.pn(o)}`}
`,...n.jt(t).map(e=>`
${n.pn(e)}
`)]}function o(e,t){let r=t.length>500?[`
And ${n.Ta(t.length-500,`more row`)} in the log.`]:[];return t.length>0?`
${[n.mn(e),...t.slice(0,500).map(n.hn),...r].join(`
`)}
`:``}function s(e,{path:t}){let r=e.entries.map(e=>[n.dn(e.path),e.mode,`${e.owner}:${e.group}`,e.kind===`file`?String(e.size):e.kind]);return[`
### ${n.dn(e.fileName??t)} would hold ${n.Ft(e)}
`,o([`Entry`,`Mode`,`Owner`,`Bytes`],r),o([`Left out`,`Why`],e.leftOut.map(e=>[n.dn(e.path),n.pn(e.reason)]))].join(``)}var c=e.n({markdownReport:()=>v});const l=2**20,u=2e3,d={error:`\u274C`,warning:`\u26A0\uFE0F`,notice:`\u2139\uFE0F`,unsettled:`\u2754`,clean:`\u2705`};function f(e,t,r){let i=t,a=e.filter(e=>(i-=Buffer.byteLength(e)+1)>=0),o=e.length-a.length;return[...a,...o>0?[``,`And ${n.Ta(o,`more ${r}`)}.`]:[]].join(`
`)}function p(e){return n.kn.find(t=>e.findings.some(({severity:e})=>e===t))??(n.Pt([e]).length>0?`unsettled`:`clean`)}function m(e,{downloadUrl:r}){let{path:i,suppressed:a,apks:o,builds:s}=e,c=o?.map(e=>`${n.fn(n.dn((0,t.basename)(e.path)),r?.(e))} (${n.Ca(e.size)})`),l=s[0]?.origin===`source`?`Not packed: ${n.It(e)}`:``;return n.hn([n.dn(i),`${d[p(e)]}&nbsp;${n.xt([e])}${a?` (${a} silenced)`:``}`,...c?[c.join(`<br>`)||l]:[]])}function h({tag:e,url:t,isDraft:r}){return`The files are attached to the ${r?`draft `:``}release ${n.fn(n.dn(e),t)}.`}function g(e,t={}){let{mostBytes:r=l,failures:i=[],release:a}=t,o=[...n.Pt(e),...n.yt(e),...n.Ct(e),...a?[h(a)]:[]],s=r-300-Buffer.byteLength(o.join()),c=i.map(e=>`- ${d.error} ${n.pn(n.wa(e,u))}`),g=[`Package`,`Findings`,...e.some(({apks:e})=>e)?[`Files`]:[]],_=[...n.kn,`unsettled`,`clean`].flatMap(t=>e.filter(e=>p(e)===t)).map(e=>m(e,t));return`${[`## asustor-apk: ${e.length>0?`${n.xt(e)} in ${n.Ta(e.length,`package`)}`:`nothing was checked`}`,...c.length>0?[f(c,s/4,`failure`)]:[],..._.length>0?[`${n.mn(g)}
${f(_,s*3/4,`package`)}`]:[],...o].join(`

`)}
`}function _(e,{sourceUrl:t,ruleUrl:r}){let{finding:i}=e,[a=``,...o]=n.wa(i.advice,u).split(`
`),s=[n.pn(n.wa(i.problem,u)),n.pn(a),...o.filter(Boolean).map(n.dn)];return n.hn([`${d[i.severity]}&nbsp;${i.severity}`,n.fn(n.dn(i.rule),r?.(i.rule)),[n.fn(n.dn(n.bn(i)),t?.(e)),...s].join(`<br>`)])}function v(e,t={}){let{mostBytes:r=l}=t,i=g(e,{...t,mostBytes:r/2}),o=n._n(n.vn(e)),c=new Map,u=r-Buffer.byteLength(i)-300,d=o.length;for(let e of o){let{result:r}=e,i=`${c.has(r)?``:`
### ${n.dn(r.path)}

${n.mn([`Level`,`Rule`,`Finding`])}
`}${_(e,t)}
`;if((u-=Buffer.byteLength(i))<0)break;c.set(r,(c.get(r)??``)+i),d--}let f=e=>e.footprint?[n.cn(e.path,e.footprint,n=>t.itemUrl?.(e,n))]:[],p=e.flatMap(e=>[...f(e),...function(e){return[...a(e),...(e.contents??[]).map(t=>s(t,e))]}(e)]).filter(e=>(u-=Buffer.byteLength(e))>=0),m=d>0||u<0,h=`
Cut at GitHub's size limit${d>0?`: ${n.Ta(d,`more finding`)}`:``}. The text report lists them all.
`;return[i,...c.values(),...p,m?h:``].join(``)}Object.defineProperty(exports,"i",{enumerable:!0,get:function(){return c}}),Object.defineProperty(exports,"n",{enumerable:!0,get:function(){return g}}),Object.defineProperty(exports,"r",{enumerable:!0,get:function(){return v}}),Object.defineProperty(exports,"t",{enumerable:!0,get:function(){return l}});