import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as k}from"./chunk-LD7ETMPD.js";import{a as f}from"./chunk-57Q5URXC.js";import{a as O}from"./chunk-YPR2KVDJ.js";import"./chunk-4XCXUP2J.js";import{b as h,d as $}from"./chunk-4ASADBMU.js";import"./chunk-HKKHJFWO.js";import{a as l,b as E}from"./chunk-U4CUIVJ7.js";import"./chunk-7YO3MJ3D.js";import{j as w,l as p}from"./chunk-ZVD4W2AJ.js";import"./chunk-MJPHVWHV.js";import{i as x}from"./chunk-LQXT2AV3.js";import"./chunk-UTEJBHBT.js";import"./chunk-L2LGWWVX.js";import{b as c}from"./chunk-IZJJ6THP.js";import{a as y}from"./chunk-JS67SZ6K.js";import"./chunk-ROQCHU6N.js";import{c as m}from"./chunk-ZDP4OKO4.js";import{a as u,l as d}from"./chunk-E2EDNPJF.js";import"./chunk-JHFXXZZ3.js";import"./chunk-55CDFFVJ.js";var I={general:{package:"notes",name:"Notes",version:"1.2.0",depends:[],developer:"Notes project",maintainer:"Notes project",email:"notes@example.org",website:"https://example.org/notes",architecture:"any",firmware:"4.0.0"},"adm-desktop":{app:{type:"custom",protocol:"http",port:39876,url:"/"},privilege:{accessible:"users",customizable:!0}},register:{port:[39876],"boot-priority":{"start-order":80,"stop-order":20}}},A=f(90),b=e=>e instanceof Object&&!Array.isArray(e);function j(e,t){if(!b(e)||!b(t))return t;let r=new Map(Object.entries(e));for(let[n,i]of new Map(Object.entries(t)))i===null?r.delete(n):r.set(n,j(r.get(n),i));return Object.fromEntries(r)}function P(e={}){return`${JSON.stringify(j(I,e),null,2)}
`}function M({config:e,files:t}){let r={"CONTROL/config.json":P(e),"CONTROL/icon.png":A,"CONTROL/description.txt":`Keeps short notes.
`,"CONTROL/changelog.txt":`First release.
`,"bin/notesd":`#!/bin/sh
exec sleep 3600
`,...t};return Object.entries(r).flatMap(([n,i])=>{if(i===null)return[];if(typeof i!="string"&&"link"in i)return[{kind:"link",path:n,mode:511,target:i.link}];let o=typeof i!="string"&&"icon"in i?f(i.icon):Buffer.from(i);return[c(n,o,/^bin\/|\.sh$/.test(n)?493:420)]})}function N(e){let t=e.files?.[l],r=typeof t=="string"?O({bytes:Buffer.from(t),label:l,path:l}):E,n=h(M(e),r);return e.archive?{...n,origin:"apk",archive:{...x,...e.archive}}:n}function R({config:e,files:t={},caption:r}){let n=e&&JSON.stringify(e).replaceAll(":null",":(left out)"),i=Object.keys(t).filter(a=>t[a]===null),o=Object.entries(t).flatMap(([a,s])=>typeof s=="string"?[{title:a,text:s.replaceAll("\r","").replace("\uFEFF","").trimEnd()}]:s&&"link"in s?[{title:`${a} is a soft link to ${s.link}`}]:s&&!r?[{title:`${a} is there`}]:[]);return[...n?[{title:"In CONTROL/config.json",text:n.replaceAll('":','": ').replace(/,(?=["\d])/g,", ")}]:[],...o,...i.length>0&&o.length===0?[{title:`No ${i.join(", ")}`}]:[],...r?[{title:r.replace(/\.$/,"")}]:[]]}async function L({id:e,examples:t}){let r=(await $([N(t.wrong)])).filter(({rule:n})=>n===e);return{wrong:R(t.wrong),right:R(t.right),output:r.map(n=>y(n)).join(`

`),isFixable:r.some(({fix:n})=>n)}}function T({severity:e,authority:t,installerErrors:r},{isFixable:n}){return[["Default level",e],["Authority",t],["Installer error",r?.join(", ")],["Fixable",n?"by lint --fix, where there is one right answer":void 0]].filter(o=>!!o[1])}var g=e=>e.replace(/^(?=.)/gm,"  "),v=e=>e.replace(/(.{1,100})(?: |$)/g,`$1
`).trimEnd();function F(e){return g(e.map(({title:t,text:r})=>r===void 0?`${t}.`:`${t}:
${g(r)}`).join(`
`))}function S(e){let t=Math.max(...e.map(({id:r})=>r.length));return e.map(({id:r,severity:n,summary:i})=>`${r.padEnd(t)}  ${n.padEnd(7)}  ${i}
`).join("")}async function C(e){let t=await L(e);return`${[`${e.id}
${v(e.summary)}`,v(e.why),T(e,t).map(([n,i])=>`${n}: ${i}`).join(`
`),`Wrong:
${F(t.wrong)}`,`That gives:
${g(t.output)}`,`Right:
${F(t.right)}`].join(`

`)}
`}async function ie(e,{format:t}){let r=e===void 0?void 0:w(e,p.map(({id:o})=>o));if(r)throw new u(`${d(e??"")} is no rule or group. ${r}`);let n=p.filter(({id:o})=>e===void 0||m(e,o)),i=n.find(({id:o})=>o===e);t==="json"?process.stdout.write(`${JSON.stringify(k(n),null,2)}
`):process.stdout.write(i?await C(i):S(n))}export{ie as rules};
