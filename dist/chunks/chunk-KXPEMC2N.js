import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as k,b as c,c as f,e as $,f as w}from"./chunk-5T7B7QOT.js";import{a as M,b as S,c as E}from"./chunk-G6YBYAJC.js";import{b as R}from"./chunk-O2JYCA5R.js";import{a as b}from"./chunk-TBA546TJ.js";import{i as p,k as m,m as L}from"./chunk-33KHZMJY.js";import{basename as A}from"node:path";var T=2**20,O=300,v=2e3,B={error:"\u274C",warning:"\u26A0\uFE0F",notice:"\u2139\uFE0F",clean:"\u2705"};function P(e,n,r){let t=n,a=e.filter(i=>(t-=Buffer.byteLength(i)+1)>=0),o=e.length-a.length;return[...a,...o>0?["",`And ${p(o,`more ${r}`)}.`]:[]].join(`
`)}function j({findings:e}){return b.find(n=>e.some(({severity:r})=>r===n))??"clean"}function F(e,{downloadUrl:n}){let{path:r,findings:t,apks:a,builds:o}=e,i=a?.map(l=>`${f(c(A(l.path)),n?.(l))} (${L(l.size)})`),d=o[0]?.origin==="source"?"Not packed":"";return $([c(r),`${B[j(e)]}&nbsp;${R(t)}`,...i?[i.join("<br>")||d]:[]])}function I({tag:e,url:n,isDraft:r}){return`The files are attached to the ${r?"draft ":""}release ${f(c(e),n)}.`}function U(e,n={}){let{mostBytes:r=T,failures:t=[],release:a}=n,o=a?[I(a)]:[],i=r-O-Buffer.byteLength(o.join()),d=e.flatMap(s=>s.findings),l=t.map(s=>`- ${B.error} ${k(m(s,v))}`),u=["Package","Findings",...e.some(({apks:s})=>s)?["Files"]:[]],y=[...b,"clean"].flatMap(s=>e.filter(x=>j(x)===s)).map(s=>F(s,n));return`${[`## asustor-apk: ${e.length>0?`${R(d)} in ${p(e.length,"package")}`:"nothing was checked"}`,...l.length>0?[P(l,i/4,"failure")]:[],...y.length>0?[`${w(u)}
${P(y,i*3/4,"package")}`]:[],...o].join(`

`)}
`}function z(e,{sourceUrl:n,ruleUrl:r}){let{finding:t}=e,[a="",...o]=m(t.advice,v).split(`
`),i=[k(m(t.problem,v)),k(a),...o.filter(Boolean).map(c)];return $([`${B[t.severity]}&nbsp;${t.severity}`,f(c(t.rule),r?.(t.rule)),[f(c(M(t)),n?.(e)),...i].join("<br>")])}function V(e,n={}){let{mostBytes:r=T}=n,t=U(e,{...n,mostBytes:r/2}),a=E(S(e)),o=new Map,i=r-Buffer.byteLength(t)-O,d=a.length;for(let u of a){let{result:g}=u,h=`${o.has(g)?"":`
### ${c(g.path)}

${w(["Level","Rule","Finding"])}
`}${z(u,n)}
`;if(i-=Buffer.byteLength(h),i<0)break;o.set(g,(o.get(g)??"")+h),d--}let l=`
Cut at GitHub's size limit: ${p(d,"more finding")}. The text report lists them all.
`;return[t,...o.values(),d>0?l:""].join("")}export{U as a,V as b};
