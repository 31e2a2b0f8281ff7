import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var i=class{constructor(n){this.text=n;for(let t=n.indexOf(`
`);t>=0&&t+1<n.length;t=n.indexOf(`
`,t+1))this.starts.push(t+1)}text;starts=[0];position(n){let[t,s]=[0,this.starts.length-1];for(;t<s;){let e=t+s+1>>1;(this.starts[e]??0)<=n?t=e:s=e-1}let r=Math.min(n-(this.starts[t]??0),this.line(t+1).length);return{line:t+1,column:Math.max(0,r)+1}}line(n){let t=this.starts[n]??this.text.length+(this.text.endsWith(`
`)?0:1);return this.text.slice(this.starts[n-1]??this.text.length,t-1)}};export{i as a};
