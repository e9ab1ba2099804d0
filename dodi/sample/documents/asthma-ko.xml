<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for trying Dodi. No such study exists, and this is no medical advice. -->
<article xml:lang="ko">
  <front>
    <article-meta>
      <title-group><article-title>환절기 천식 환자의 기침 일지</article-title></title-group>
      <abstract><p>지어낸 예시 연구로, 천식을 앓는 환자 열다섯 명이 가을 동안 쓴 기침 일지를 살펴본다.</p></abstract>
      <kwd-group><kwd>천식</kwd><kwd>기침</kwd></kwd-group>
    </article-meta>
  </front>
  <body>
    <sec><title>배경</title>
      <p>찬 공기와 상기도 감염은 천식의 증상을 악화시킨다. 한의학에서는 숨이 차고 목에서 소리가 나는 증상을 효천이라고 불렀다.</p>
    </sec>
    <sec><title>방법</title>
      <p>환자들은 평소에 쓰던 흡입제를 그대로 쓰면서 도라지와 감초를 달인 차를 저녁마다 마셨다.</p>
    </sec>
    <sec><title>결과</title>
      <p>밤에 기침으로 깬 횟수는 조금 줄었으나 폐 기능에는 차이가 없었다. 감기에 걸린 두 명은 기관지염으로 진료를 받았다.</p>
    </sec>
  </body>
</article>
