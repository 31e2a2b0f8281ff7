import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as b}from"./chunk-TF2WXGBC.js";import{a as g}from"./chunk-BXQQYWKP.js";import{a as h}from"./chunk-EXGSZ43A.js";import"./chunk-4XCXUP2J.js";import{c as $,e as k}from"./chunk-Y4L3TZ7O.js";import"./chunk-3AJ5QM77.js";import{a as f,b as O}from"./chunk-F3SJUIYC.js";import{i as l,j as p}from"./chunk-3TVENGQL.js";import"./chunk-CQFUVZ6F.js";import{h as E,j as w}from"./chunk-I42PSVW6.js";import"./chunk-O3RJVOHM.js";import{i as x}from"./chunk-IMI5ZIWF.js";import"./chunk-FDUELXJM.js";import{h as d}from"./chunk-GRNHYBCC.js";import"./chunk-4BTS2PAO.js";import"./chunk-K7NRLXIJ.js";import"./chunk-5WKV52KT.js";import{a as y}from"./chunk-O2JYCA5R.js";import"./chunk-AZKXL7KY.js";import"./chunk-TBA546TJ.js";import{a as m,l as c}from"./chunk-33KHZMJY.js";import"./chunk-TO6AQ7KW.js";import"./chunk-55CDFFVJ.js";var A={general:{package:"notes",name:"Notes",version:"1.2.0",depends:[],developer:"Notes project",maintainer:"Notes project",email:"notes@example.org",website:"https://example.org/notes",architecture:"any",firmware:"4.0.0"},"adm-desktop":{app:{type:"custom",protocol:"http",port:39876,url:"/"},privilege:{accessible:"users",customizable:!0}},register:{port:[39876],"boot-priority":{"start-order":80,"stop-order":20}}},P=g(90),j=e=>e instanceof Object&&!Array.isArray(e);function R(e,t){if(!j(e)||!j(t))return t;let n=new Map(Object.entries(e));for(let[r,i]of new Map(Object.entries(t)))i===null?n.delete(r):n.set(r,R(n.get(r),i));return Object.fromEntries(n)}function U(e={}){return`${JSON.stringify(R(A,e),null,2)}
`}function M({config:e,files:t}){let n={"CONTROL/config.json":U(e),"CONTROL/icon.png":P,"CONTROL/description.txt":`Keeps short notes.
`,"CONTROL/changelog.txt":`First release.
`,"bin/notesd":`#!/bin/sh
exec sleep 3600
`,...t};return Object.entries(n).flatMap(([r,i])=>{if(i===null)return[];if(typeof i!="string"&&"link"in i)return[{kind:"link",path:r,mode:511,target:i.link}];let o=typeof i!="string"&&"icon"in i?g(i.icon):Buffer.from(i);return[d(r,o,/^bin\/|\.sh$/.test(r)?493:420)]})}function L(e,t=[]){let n=e.files?.[f],r=typeof n=="string"?h({bytes:Buffer.from(n),label:f,path:f},t):O,i=$(M(e),r);return e.archive?{...i,origin:"apk",archive:{...x,...e.archive}}:i}function N({config:e,files:t={},caption:n}){let r=e&&JSON.stringify(e).replaceAll(":null",":(left out)"),i=Object.keys(t).filter(a=>t[a]===null),o=Object.entries(t).flatMap(([a,s])=>typeof s=="string"?[{title:a,text:s.replaceAll("\r","").replace("\uFEFF","").trimEnd()}]:s&&"link"in s?[{title:`${a} is a soft link to ${s.link}`}]:s&&!n?[{title:`${a} is there`}]:[]);return[...r?[{title:"In CONTROL/config.json",text:r.replaceAll('":','": ').replace(/,(?=["\d])/g,", ")}]:[],...o,...i.length>0&&o.length===0?[{title:`No ${i.join(", ")}`}]:[],...n?[{title:n.replace(/\.$/,"")}]:[]]}async function S({id:e,examples:t}){let n=(await k([L(t.wrong,p)],l)).filter(({rule:r})=>r===e);return{wrong:N(t.wrong),right:N(t.right),output:n.map(r=>y(r)).join(`

`),isFixable:n.some(({fix:r})=>r)}}function T({severity:e,authority:t,installerErrors:n},{isFixable:r}){return[["Default level",e],["Authority",t],["Installer error",n?.join(", ")],["Fixable",r?"by lint --fix, where there is one right answer":void 0]].filter(o=>!!o[1])}var u=e=>e.replace(/^(?=.)/gm,"  "),v=e=>e.replace(/(.{1,100})(?: |$)/g,`$1
`).trimEnd();function F(e){return u(e.map(({title:t,text:n})=>n===void 0?`${t}.`:`${t}:
${u(n)}`).join(`
`))}function I(e){let t=Math.max(...e.map(({id:n})=>n.length));return e.map(({id:n,severity:r,summary:i})=>`${n.padEnd(t)}  ${r.padEnd(7)}  ${i}
`).join("")}async function C(e){let t=await S(e);return`${[`${e.id}
${v(e.summary)}`,v(e.why),T(e,t).map(([r,i])=>`${r}: ${i}`).join(`
`),`Wrong:
${F(t.wrong)}`,`That gives:
${u(t.output)}`,`Right:
${F(t.right)}`].join(`

`)}
`}async function oe(e,{format:t}){let n=e===void 0?void 0:E(e,p);if(n)throw new m(`${c(e??"")} is no rule or group. ${n}`);let r=l.filter(({id:o})=>e===void 0||w(e,o)),i=r.find(({id:o})=>o===e);t==="json"?process.stdout.write(`${JSON.stringify(b(r),null,2)}
`):process.stdout.write(i?await C(i):I(r))}export{oe as rules};
