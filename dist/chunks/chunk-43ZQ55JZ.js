import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as k,b as c,c as f,e as $,f as R}from"./chunk-PGOU2UBX.js";import{a as M,b as S,c as E}from"./chunk-IYQZVTRU.js";import{b as w}from"./chunk-JS67SZ6K.js";import{a as b}from"./chunk-ZDP4OKO4.js";import{i as p,k as m,m as L}from"./chunk-E2EDNPJF.js";import{basename as A}from"node:path";var T=2**20,O=300,v=2e3,B={error:"\u274C",warning:"\u26A0\uFE0F",notice:"\u2139\uFE0F",clean:"\u2705"};function P(e,n,r){let t=n,a=e.filter(s=>(t-=Buffer.byteLength(s)+1)>=0),o=e.length-a.length;return[...a,...o>0?["",`And ${p(o,`more ${r}`)}.`]:[]].join(`
`)}function j({findings:e}){return b.find(n=>e.some(({severity:r})=>r===n))??"clean"}function F(e,{downloadUrl:n}){let{path:r,findings:t,apks:a,builds:o}=e,s=a?.map(l=>`${f(c(A(l.path)),n?.(l))} (${L(l.size)})`),d=o[0]?.origin==="source"?"Not packed":"";return $([c(r),`${B[j(e)]}&nbsp;${w(t)}`,...s?[s.join("<br>")||d]:[]])}function I({tag:e,url:n,isDraft:r}){return`The files are attached to the ${r?"draft ":""}release ${f(c(e),n)}.`}function U(e,n={}){let{mostBytes:r=T,failures:t=[],release:a}=n,o=a?[I(a)]:[],s=r-O-Buffer.byteLength(o.join()),d=e.flatMap(i=>i.findings),l=t.map(i=>`- ${B.error} ${k(m(i,v))}`),u=["Package","Findings",...e.some(({apks:i})=>i)?["Files"]:[]],y=[...b,"clean"].flatMap(i=>e.filter(x=>j(x)===i)).map(i=>F(i,n));return`${[`## asustor-apk: ${e.length>0?`${w(d)} in ${p(e.length,"package")}`:"nothing was checked"}`,...l.length>0?[P(l,s/4,"failure")]:[],...y.length>0?[`${R(u)}
${P(y,s*3/4,"package")}`]:[],...o].join(`

`)}
`}function z(e,{sourceUrl:n,ruleUrl:r}){let{finding:t}=e,[a="",...o]=m(t.advice,v).split(`
`),s=[k(m(t.problem,v)),k(a),...o.filter(Boolean).map(c)];return $([`${B[t.severity]}&nbsp;${t.severity}`,f(c(t.rule),r?.(t.rule)),[f(c(M(t)),n?.(e)),...s].join("<br>")])}function V(e,n={}){let{mostBytes:r=T}=n,t=U(e,{...n,mostBytes:r/2}),a=E(S(e)),o=new Map,s=r-Buffer.byteLength(t)-O,d=a.length;for(let u of a){let{result:g}=u,h=`${o.has(g)?"":`
### ${c(g.path)}

${R(["Level","Rule","Finding"])}
`}${z(u,n)}
`;if(s-=Buffer.byteLength(h),s<0)break;o.set(g,(o.get(g)??"")+h),d--}let l=`
Cut at GitHub's size limit: ${p(d,"more finding")}. The text report lists them all.
`;return[t,...o.values(),d>0?l:""].join("")}export{U as a,V as b};
