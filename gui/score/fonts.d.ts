declare module '*.otf' {
  const base64: string;
  export default base64;
}
